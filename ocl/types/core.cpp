#include "ocl/types/core.h"

#include <algorithm>

#include "engine/source/utf8.h"
#include "ocl/syntax/refusal.h"

namespace lazuli::ocl {
namespace {

using Kind = Type::Kind;

bool all_finite(const std::vector<CorePtr>& nodes) {
  return std::ranges::all_of(nodes, [](const CorePtr& node) { return node->extent == Extent::Finite; });
}

Extent extent_of_call(const Core& call) {
  const Traits& traits = call.operation->traits;
  const auto is_infinite = [](const CorePtr& child) { return child->extent == Extent::Infinite; };
  if (traits.follows && std::ranges::any_of(call.children, is_infinite)) return Extent::Infinite;
  if (!may_hold_collection(*call.type)) return Extent::Finite;
  // A result that is just a type variable can only be a part of an operand.
  const Type& result = *call.operation->result.type;
  const bool is_part = result.is(Kind::Pattern) && result.arguments.empty();
  return (traits.follows || traits.finite || is_part) && all_finite(call.children) ? Extent::Finite
                                                                                   : Extent::Unknown;
}

}  // namespace

VariablePtr make_variable(std::string name, TypePtr type, Extent extent) {
  if (!may_hold_collection(*type)) extent = Extent::Finite;
  return std::make_shared<Variable>(Variable{std::move(name), std::move(type), extent});
}

SymbolId Builder::symbol(std::string_view name, std::size_t arity) const {
  for (const SymbolId id : signature_.symbols_named(name)) {
    if (signature_.symbol(id).domain.size() == arity) return id;
  }
  type_error({}, "the OCL library has no operator `" + std::string(name) + "` with " + std::to_string(arity) +
                     " arguments");
}

CorePtr Builder::apply(std::string_view name, std::vector<CorePtr> children, TypePtr type) const {
  const bool finite = (type && !may_hold_collection(*type)) || all_finite(children);
  return std::make_shared<Core>(Core{.symbol = symbol(name, children.size()),
                                     .children = std::move(children),
                                     .type = std::move(type),
                                     .extent = finite ? Extent::Finite : Extent::Unknown});
}

CorePtr Builder::apply_at(const Span& span, std::string_view name, std::vector<CorePtr> children,
                          TypePtr type) const {
  CorePtr node = apply(name, std::move(children), std::move(type));
  node->span = span;
  return node;
}

CorePtr Builder::call(const Span& span, OperationPtr operation, std::vector<CorePtr> children,
                      TypePtr type) const {
  auto node = std::make_shared<Core>(Core{
      .symbol = operation->symbol, .children = std::move(children), .type = std::move(type), .span = span});
  node->operation = std::move(operation);
  node->extent = extent_of_call(*node);
  return node;
}

CorePtr Builder::required(const Span& span, CorePtr value) const {
  const bool never_null =
      value->form == Core::Form::Literal || (value->operation && value->operation->result.required);
  if (never_null) return value;
  const Extent extent = value->extent;
  CorePtr node = apply("required", {value, place(span)}, value->type);
  node->extent = extent;
  return node;
}

CorePtr Builder::string(const std::string& text) const {
  return apply(
      "text",
      {literal(string_symbol, text), literal(integer_symbol, std::to_string(count_code_points(text)))},
      make_type(Kind::String));
}

CorePtr Builder::kind(Kind kind) const {
  switch (kind) {
    case Kind::Set: return apply("set");
    case Kind::Bag: return apply("bag");
    case Kind::Sequence: return apply("sequence");
    case Kind::OrderedSet: return apply("orderedSet");
    default: return apply("none");
  }
}

CorePtr Builder::type_value(const TypePtr& type) const {
  const TypePtr meta = make_type(Kind::Meta, {type});
  std::vector<CorePtr> arguments;
  arguments.reserve(type->arguments.size());
  for (const TypePtr& argument : type->arguments) arguments.push_back(type_value(argument));
  if (type->is_collection()) return apply("collectionType", {kind(type->kind), arguments[0]}, meta);
  if (type->is(Kind::Map)) return apply("mapType", arguments, meta);
  if (type->is(Kind::Tuple)) return apply("tupleType", {parts(type->parts, arguments)}, meta);
  return apply("type", {literal(string_symbol, to_string(*type))}, meta);
}

CorePtr Builder::parts(const std::vector<std::string>& names, const std::vector<CorePtr>& values) const {
  CorePtr rest = apply("noParts");
  for (std::size_t i = names.size(); i-- > 0;)
    rest = apply("part", {literal(string_symbol, names[i]), values[i], rest});
  return rest;
}

CorePtr Builder::literal(SymbolId symbol, std::string text, TypePtr type) {
  return std::make_shared<Core>(
      Core{.form = Core::Form::Literal, .symbol = symbol, .text = std::move(text), .type = std::move(type)});
}

CorePtr Builder::place(const Span& span) {
  return std::make_shared<Core>(Core{.form = Core::Form::Place, .span = span});
}

CorePtr Builder::use(const VariablePtr& variable) {
  return std::make_shared<Core>(Core{.form = Core::Form::Variable,
                                     .variable = variable,
                                     .type = variable->type,
                                     .extent = variable->extent});
}

CorePtr Builder::let(const VariablePtr& variable, CorePtr value, CorePtr body) {
  Core node{.form = Core::Form::Let, .variable = variable, .type = body->type, .extent = body->extent};
  node.children = {std::move(value), std::move(body)};
  return std::make_shared<Core>(std::move(node));
}

}  // namespace lazuli::ocl
