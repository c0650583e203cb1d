#include "ocl/types/type.h"

#include <algorithm>
#include <array>

namespace lazuli::ocl {
namespace {

using Kind = Type::Kind;

// In the order of Type::Kind.
constexpr std::array<std::string_view, 16> kind_names = {
    "OclAny",     "OclVoid", "OclInvalid", "Boolean", "Integer", "UnlimitedNatural",
    "Real",       "String",  "Collection", "Set",     "Bag",     "Sequence",
    "OrderedSet", "Map",     "Tuple",      "OclType"};

bool arguments_conform(const Type& type, const Type& to) {
  return type.parts == to.parts &&
         std::ranges::equal(type.arguments, to.arguments,
                            [](const TypePtr& one, const TypePtr& other) { return conforms(*one, *other); });
}

}  // namespace

TypePtr make_type(Kind kind, std::vector<TypePtr> arguments) {
  Type type{.kind = kind, .arguments = std::move(arguments)};
  for (const TypePtr& argument : type.arguments) type.size += argument->size;
  return std::make_shared<Type>(std::move(type));
}

TypePtr tuple_type(std::vector<std::string> parts, std::vector<TypePtr> types) {
  auto type = std::make_shared<Type>(*make_type(Kind::Tuple, std::move(types)));
  type->parts = std::move(parts);
  return type;
}

Kind collection_kind(bool ordered, bool unique) {
  if (ordered) return unique ? Kind::OrderedSet : Kind::Sequence;
  return unique ? Kind::Set : Kind::Bag;
}

std::optional<Kind> kind_named(std::string_view name) {
  const auto* const found = std::ranges::find(kind_names, name);
  if (found == kind_names.end()) return std::nullopt;
  return static_cast<Kind>(found - kind_names.begin());
}

std::vector<std::string> built_in_type_names() { return {kind_names.begin(), kind_names.end()}; }

bool conforms(const Type& type, const Type& to) {
  if (&type == &to || to.is(Kind::Any) || type.is(Kind::Invalid)) return true;
  if (type.is(Kind::Void)) return !to.is(Kind::Invalid);
  switch (to.kind) {
    case Kind::Real: return type.is(Kind::Real) || type.is(Kind::Integer) || type.is(Kind::Natural);
    case Kind::Integer: return type.is(Kind::Integer) || type.is(Kind::Natural);
    case Kind::Collection: return type.is_collection() && arguments_conform(type, to);
    case Kind::Meta: return type.is(Kind::Meta) && (to.arguments.empty() || arguments_conform(type, to));
    case Kind::Class:
    case Kind::Enumeration: {
      const auto is_it = [&](const TypePtr& ancestor) { return ancestor->classifier == to.classifier; };
      return type.is(to.kind) &&
             (type.classifier == to.classifier || std::ranges::any_of(type.ancestors, is_it));
    }
    default: return type.is(to.kind) && arguments_conform(type, to);
  }
}

TypePtr join(const TypePtr& one, const TypePtr& other) {
  if (conforms(*other, *one)) return one;
  if (conforms(*one, *other)) return other;
  if (one->is_collection() && other->is_collection()) {
    return make_type(one->is(other->kind) ? one->kind : Kind::Collection,
                     {join(one->element(), other->element())});
  }
  if (!one->is(other->kind) || one->parts != other->parts) return make_type(Kind::Any);
  if (one->is(Kind::Meta)) return make_type(Kind::Meta);
  if (one->is(Kind::Map) || one->is(Kind::Tuple)) {
    std::vector<TypePtr> arguments;
    arguments.reserve(one->arguments.size());
    for (std::size_t i = 0; i < one->arguments.size(); ++i) {
      arguments.push_back(join(one->arguments[i], other->arguments[i]));
    }
    return one->is(Kind::Map) ? make_type(Kind::Map, arguments) : tuple_type(one->parts, arguments);
  }
  for (const TypePtr& ancestor : one->ancestors) {
    if (conforms(*other, *ancestor)) return ancestor;
  }
  return make_type(Kind::Any);
}

TypePtr innermost(TypePtr type) {
  while (type->is_collection()) type = type->element();
  return type;
}

bool may_hold_collection(const Type& type) {
  if (type.is_collection() || type.is(Kind::Any)) return true;
  return !type.is(Kind::Meta) &&
         std::ranges::any_of(type.arguments, [](const TypePtr& part) { return may_hold_collection(*part); });
}

std::string to_string(const Type& type) {
  std::string text =
      type.kind >= Kind::Class ? type.name : std::string(kind_names[static_cast<int>(type.kind)]);
  if (type.arguments.empty() || type.is(Kind::Meta)) return text;
  for (std::size_t i = 0; i < type.arguments.size(); ++i) {
    text += i == 0 ? "(" : ", ";
    if (type.is(Kind::Tuple)) text += type.parts[i] + " : ";
    text += to_string(*type.arguments[i]);
  }
  return text + ")";
}

}  // namespace lazuli::ocl
