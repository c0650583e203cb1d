// Literals, `let`, `if` and types.
#include "ocl/types/checker.h"

#include <absl/strings/numbers.h>

#include <cmath>
#include <map>

namespace lazuli::ocl {
namespace {

using Form = Syntax::Form;
using Kind = Type::Kind;

// A few `let`s can double a type each, and every use of a type walks it.
constexpr std::size_t max_type_size = 5000;

// Digits make an Integer, but may initialise an UnlimitedNatural, also inside a collection literal.
bool is_natural_literal(const Syntax& syntax, const Type& type) {
  if (syntax.form == Form::Integer || (syntax.form == Form::Constant && syntax.text == "*"))
    return type.is(Kind::Natural);
  if (syntax.form != Form::Collection || !type.is_collection()) return false;
  return (type.is(Kind::Collection) || kind_named(syntax.text) == type.kind) &&
         std::ranges::all_of(syntax.operands, [&](const SyntaxPtr& item) {
           return is_natural_literal(*item, *type.element());
         });
}

// By name, which is the order that tuples have.
std::map<std::string, const Declarator*> sorted_parts(const Syntax& tuple) {
  std::map<std::string, const Declarator*> parts;
  for (const Declarator& part : tuple.variables) {
    if (!parts.emplace(part.name, &part).second)
      type_error(part.span, "the tuple has two parts named `" + part.name + "`");
  }
  return parts;
}

CorePtr items(std::vector<CorePtr> children) {
  Core node{.form = Core::Form::Items, .children = std::move(children)};
  for (const CorePtr& child : node.children) {
    node.extent = std::max(node.extent, child->type ? inner_extent(child->extent) : child->extent);
  }
  return std::make_shared<Core>(std::move(node));
}

}  // namespace

void Checker::bind(const std::string& name, VariablePtr variable, bool implicit) {
  scope_.push_back({name, std::move(variable), implicit});
}

CorePtr Checker::check(const Syntax& syntax) {
  CorePtr core = dispatch(syntax);
  if (core->type->size > max_type_size) type_error(syntax.focus, "the type of this expression is too large");
  if (!core->written.file) core->written = syntax.form == Form::Collection ? syntax.span : syntax.focus;
  return core;
}

CorePtr Checker::check_as(const Syntax& syntax, const TypePtr& type, const std::string& what) {
  CorePtr core = check_in_context(syntax, type);
  if (conforms(*core->type, *type) || is_natural_literal(syntax, *type)) return core;
  type_error(syntax.span,
             what + " must be of type " + to_string(*type) + ", but is of type " + to_string(*core->type));
}

CorePtr Checker::dispatch(const Syntax& syntax) {
  switch (syntax.form) {
    case Form::Feature: return syntax.source ? navigation(syntax) : name(syntax);
    case Form::Operator: return operator_call(syntax);
    case Form::If: return conditional(syntax);
    case Form::Let: return let(syntax);
    case Form::Collection: return syntax.text == "Map" ? map(syntax) : collection(syntax);
    case Form::Tuple: return tuple(syntax);
    default: return constant(syntax);
  }
}

CorePtr Checker::constant(const Syntax& syntax) {
  const std::string& text = syntax.text;
  switch (syntax.form) {
    case Form::Integer:
      return Builder::literal(integer_symbol,
                              text.substr(std::min(text.find_first_not_of('0'), text.size() - 1)),
                              make_type(Kind::Integer));
    case Form::Real:
      if (double value = 0; !absl::SimpleAtod(text, &value) || !std::isfinite(value)) {
        type_error(syntax.span, "this number is too large for a Real");
      }
      return builder_.apply("real", {Builder::literal(float_symbol, text)}, make_type(Kind::Real));
    case Form::String: return builder_.string(text);
    case Form::HashName:
      if (CorePtr value = model_.value_named(syntax, builder_)) return value;
      type_error(syntax.span, "no enumeration has a literal `" + text + "`");
    case Form::Constant: break;
    default: return builder_.type_value(resolve_type(syntax));
  }
  if (text == "*") return builder_.apply("unlimited", {}, make_type(Kind::Natural));
  if (text == "null") return builder_.apply("null", {}, make_type(Kind::Void));
  if (text != "invalid") return builder_.apply(text == "true" ? "yes" : "no", {}, make_type(Kind::Boolean));
  return builder_.apply("invalid",
                        {Builder::literal(string_symbol, "the literal invalid"), Builder::place(syntax.span)},
                        make_type(Kind::Invalid));
}

CorePtr Checker::conditional(const Syntax& syntax) {
  const CorePtr condition = check_as(*syntax.operands[0], make_type(Kind::Boolean), "the condition");
  const CorePtr yes = check(*syntax.operands[1]);
  const CorePtr no = check(*syntax.operands[2]);
  return builder_.apply("choose", {condition, yes, no, Builder::place(syntax.operands[0]->span)},
                        join(yes->type, no->type));
}

CorePtr Checker::declared_value(const Declarator& declarator, TypePtr& type) {
  if (declarator.type) {
    type = resolve_type(*declarator.type);
    return check_as(*declarator.value, type, "the value of `" + declarator.name + "`");
  }
  CorePtr value = check(*declarator.value);
  type = value->type;
  return value;
}

CorePtr Checker::let(const Syntax& syntax) {
  const Declarator& declarator = syntax.variables[0];
  TypePtr type;
  const CorePtr value = declared_value(declarator, type);
  const VariablePtr variable = make_variable(declarator.name, type, value->extent);
  bind(declarator.name, variable);
  CorePtr node = Builder::let(variable, value, check(*syntax.operands[0]));
  scope_.pop_back();
  node->eager = language_.strict;
  return node;
}

CorePtr Checker::range(const Syntax& syntax) {
  const auto bound = [&](const Syntax& operand) {
    return builder_.required(operand.span, check_as(operand, make_type(Kind::Integer), "a bound of a range"));
  };
  const CorePtr lower = bound(*syntax.operands[0]);
  const CorePtr upper = bound(*syntax.operands[1]);
  CorePtr node = builder_.apply("range", {lower, upper});
  if (upper->type->is(Kind::Natural)) node->extent = Extent::Unknown;
  if (syntax.operands[1]->form == Form::Constant && syntax.operands[1]->text == "*") {
    node->extent = Extent::Infinite;
  }
  return node;
}

CorePtr Checker::collection(const Syntax& syntax) {
  const TypePtr declared = syntax.source ? resolve_type(*syntax.source)->element() : nullptr;
  TypePtr element = declared ? declared : make_type(Kind::Void);
  std::vector<CorePtr> children;
  for (const SyntaxPtr& item : syntax.operands) {
    if (item->form == Form::Range) {
      children.push_back(range(*item));
      element = join(element, make_type(Kind::Integer));
    } else {
      children.push_back(declared ? check_as(*item, declared, "an element") : check(*item));
      if (!declared) element = join(element, children.back()->type);
    }
  }
  Kind kind = kind_named(syntax.text).value_or(Kind::Collection);
  if (kind == Kind::Collection) {
    if (language_.dialect != Dialect::Ocl11)
      type_error(syntax.focus, "Collection is abstract; write Set, Bag, Sequence or OrderedSet");
    kind = Kind::Bag;
  }
  const TypePtr type = make_type(kind, {element});
  const bool may_repeat = type->is_unique() && children.size() > 1;
  const CorePtr stream = items(std::move(children));
  CorePtr node =
      builder_.apply("collection", {builder_.kind(may_repeat ? Kind::Sequence : kind), stream}, type);
  if (may_repeat) node = builder_.apply("convert", {node, builder_.kind(kind)}, type);
  node->extent = stream->extent;
  return flattened_in_ocl11(syntax.focus, node);
}

CorePtr Checker::flattened_in_ocl11(const Span& span, CorePtr value) {
  const Type& type = *value->type;
  if (language_.dialect != Dialect::Ocl11 || !type.is_collection()) return value;
  if (!type.element()->is_collection() && !type.element()->is(Kind::Any)) return value;
  const std::vector<OperationPtr> flatten = candidates("flatten", value->type);
  if (flatten.empty()) return value;
  return builder_.call(span, flatten.back(), {value}, make_type(type.kind, {innermost(value->type)}));
}

CorePtr Checker::map(const Syntax& syntax) {
  const TypePtr nothing = make_type(Kind::Void);
  const TypePtr declared = syntax.source ? resolve_type(*syntax.source) : nullptr;
  std::vector<TypePtr> types = declared ? declared->arguments : std::vector{nothing, nothing};
  std::vector<CorePtr> pairs;
  for (const SyntaxPtr& item : syntax.operands) {
    std::vector<CorePtr> sides;
    for (std::size_t i = 0; i < 2; ++i) {
      const Syntax& side = *item->operands[i];
      sides.push_back(declared ? check_as(side, types[i], i == 0 ? "a key" : "a value") : check(side));
      types[i] = join(types[i], sides[i]->type);
    }
    pairs.push_back(builder_.apply("pair", sides, make_type(Kind::Any)));
  }
  const CorePtr all = builder_.apply("collection", {builder_.kind(Kind::Sequence), items(std::move(pairs))});
  return builder_.apply("mapOf", {all}, make_type(Kind::Map, types));
}

CorePtr Checker::tuple(const Syntax& syntax) {
  std::vector<std::string> names;
  std::vector<TypePtr> types;
  std::vector<CorePtr> values;
  for (const auto& [name, part] : sorted_parts(syntax)) {
    names.push_back(name);
    values.push_back(declared_value(*part, types.emplace_back()));
  }
  return builder_.apply("tupleOf", {builder_.parts(names, values)}, tuple_type(names, types));
}

TypePtr Checker::find_type(const Syntax& name) {
  const bool may_be_ours = name.path.size() == 1 || (name.path.size() == 2 && name.path[0] == "ocl");
  const Kind kind = kind_named(may_be_ours ? name.text : "").value_or(Kind::Class);
  if (kind <= Kind::String) return make_type(kind);
  if (TypePtr type = model_.type_named(name)) return type;
  if (kind == Kind::Class || kind == Kind::Tuple) return nullptr;
  if (kind == Kind::Meta) return make_type(Kind::Meta);
  return make_type(kind, std::vector(kind == Kind::Map ? 2 : 1, make_type(Kind::Any)));
}

TypePtr Checker::resolve_type(const Syntax& syntax) {
  std::vector<TypePtr> arguments;
  if (syntax.form == Form::TupleType) {
    std::vector<std::string> names;
    for (const auto& [name, part] : sorted_parts(syntax)) {
      names.push_back(name);
      arguments.push_back(resolve_type(*part->type));
    }
    return tuple_type(names, arguments);
  }
  if (syntax.form == Form::TypeCall) {
    const Kind kind = kind_named(syntax.text).value_or(Kind::Collection);
    if (syntax.operands.size() != (kind == Kind::Map ? 2U : 1U)) {
      type_error(syntax.span, syntax.text + (kind == Kind::Map ? " takes two types" : " takes one type"));
    }
    for (const SyntaxPtr& operand : syntax.operands) arguments.push_back(resolve_type(*operand));
    return make_type(kind, arguments);
  }
  if (TypePtr type = find_type(syntax)) return type;
  std::vector<std::string> names = model_.names(nullptr);
  for (std::string& name : built_in_type_names()) names.push_back(std::move(name));
  type_error(syntax.span, "unknown type `" + syntax.text + "`" + suggestion(syntax.text, names));
}

}  // namespace lazuli::ocl
