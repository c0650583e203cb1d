#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lazuli::ocl {

struct Type;
using TypePtr = std::shared_ptr<const Type>;

struct Type {
  enum class Kind {
    Any,
    Void,
    Invalid,
    Boolean,
    Integer,
    Natural,
    Real,
    String,
    Collection,  // These five have one argument.
    Set,
    Bag,
    Sequence,
    OrderedSet,
    Map,
    Tuple,
    Meta,  // The type of types. Its argument, if it has one, is the type that the value is known to be.
    Class,
    Enumeration,
    Pattern,  // In a signature: a type variable, or a name such as `Ordered` with arguments.
  };

  Kind kind = Kind::Any;
  std::vector<TypePtr> arguments;
  std::vector<std::string> parts;  // A tuple's names, in order; its arguments are their types.
  std::string name;                // Of a class, an enumeration or a pattern.
  std::uint32_t classifier = 0;    // The model's number for a class or enumeration.
  std::vector<TypePtr> ancestors;  // All that a class inherits from, each before its own supertypes.
  std::size_t size = 1;            // Its nodes, with shared ones counted again.

  bool is(Kind other) const { return kind == other; }
  bool is_collection() const { return kind >= Kind::Collection && kind <= Kind::OrderedSet; }
  bool is_ordered() const { return kind == Kind::Sequence || kind == Kind::OrderedSet; }
  bool is_unique() const { return kind == Kind::Set || kind == Kind::OrderedSet; }
  bool is_undefined() const { return kind == Kind::Void || kind == Kind::Invalid; }
  const TypePtr& element() const { return arguments[0]; }
};

TypePtr make_type(Type::Kind kind, std::vector<TypePtr> arguments = {});
TypePtr tuple_type(std::vector<std::string> parts, std::vector<TypePtr> types);
Type::Kind collection_kind(bool ordered, bool unique);

// The kind that OCL itself gives this name to, as in "Integer" or "Set".
std::optional<Type::Kind> kind_named(std::string_view name);
std::vector<std::string> built_in_type_names();

bool conforms(const Type& type, const Type& to);

// The least type that both conform to. Of several common superclasses, it is the nearest to `one`.
TypePtr join(const TypePtr& one, const TypePtr& other);

// The type of the elements that are left when all collections are flattened.
TypePtr innermost(TypePtr type);

// Whether a value of this type may be or contain a collection, and so be infinite.
bool may_hold_collection(const Type& type);

std::string to_string(const Type& type);

}  // namespace lazuli::ocl
