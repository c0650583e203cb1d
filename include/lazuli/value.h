#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lazuli::api {

// An OCL value, computed in full. It is plain data, and refers to no model.
class Value {
 public:
  enum class Kind {
    Null,
    Boolean,
    Integer,
    Real,
    String,
    Unlimited,
    EnumLiteral,
    Type,
    Object,
    Set,
    OrderedSet,
    Bag,
    Sequence,
    Tuple,
    Map,
    MapEntry,
  };

  Kind kind() const { return kind_; }

  // Nothing for a value of another kind, and for an Integer beyond 64 bits.
  std::optional<bool> as_boolean() const;
  std::optional<std::int64_t> as_integer() const;
  std::optional<double> as_real() const;  // Also of an Integer.
  std::optional<std::string> as_string() const;

  // A collection's elements, a Tuple's parts, a Map's entries, or an entry's key and value.
  const std::vector<Value>& items() const { return items_; }

  // A Tuple's part, or null if it has none of that name.
  const Value* part(std::string_view name) const;
  // Of a value that is a part of a Tuple.
  const std::string& part_name() const { return part_name_; }

  // As `lazuli ocl` prints it. An object's is its name, which can be the `self` of an expression.
  std::string to_string() const;

 private:
  friend class ValueBuilder;

  Kind kind_ = Kind::Null;
  std::string text_ = "null";
  std::string part_name_;
  std::vector<Value> items_;
};

}  // namespace lazuli::api
