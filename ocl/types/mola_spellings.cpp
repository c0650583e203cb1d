// What MOLA writes or means otherwise than OCL; ocl-spec/mola.maude has its functions.
#include <algorithm>

#include "ocl/types/backwards.h"
#include "ocl/types/checker.h"

namespace lazuli::ocl {
namespace {

using Kind = Type::Kind;

bool is_bare_name(const Syntax& syntax) {
  return syntax.form == Syntax::Form::Feature && !syntax.source && syntax.path.size() == 1 &&
         !syntax.called && !syntax.at_pre && syntax.qualifiers.empty();
}

bool is_to_enum(const Syntax& syntax) {
  return syntax.form == Syntax::Form::Feature && !syntax.source && syntax.called && syntax.text == "toEnum";
}

// A name, and then any number of roles.
bool is_path(const Syntax& syntax) {
  if (syntax.form != Syntax::Form::Feature || syntax.called || syntax.arrow) return false;
  return !syntax.source || is_path(*syntax.source);
}

CorePtr literal_of(const Builder& builder, const TypePtr& enumeration, const std::string& name) {
  return builder.apply(
      "literal", {Builder::literal(string_symbol, enumeration->name), Builder::literal(string_symbol, name)},
      enumeration);
}

// Classes may have a common subclass that their types do not show.
bool are_comparable(const Type& one, const Type& other) {
  return conforms(one, other) || conforms(other, one) || (one.is(Kind::Class) && other.is(Kind::Class));
}

}  // namespace

// A function or a cast, or null for anything else.
CorePtr Checker::mola_call(const Syntax& syntax) {
  if (syntax.operands.empty() || !syntax.variables.empty()) return nullptr;
  if (is_to_enum(syntax)) {
    type_error(syntax.focus,
               "`toEnum` takes its enumeration from the context; assign it to an attribute or variable of "
               "one, or compare it with one");
  }
  if (syntax.path.size() == 1) {
    if (CorePtr found = static_call(syntax, "Mola::" + syntax.text)) return found;
  }
  const TypePtr type = syntax.operands.size() == 1 ? model_.type_named(syntax) : nullptr;
  if (!type || !type->is(Kind::Class)) return nullptr;
  const CorePtr operand = check(*syntax.operands[0]);
  if (!are_comparable(*operand->type, *type))
    type_error(syntax.operands[0]->span,
               "only an object can be cast, and this is " + to_string(*operand->type));
  return call_named(syntax.focus, "oclAsType", operand, {builder_.type_value(type)});
}

// `@x` for an iterator's or a `let`'s variable, or a literal that only one enumeration has; or else null.
CorePtr Checker::mola_name(const Syntax& syntax) {
  if (!is_bare_name(syntax)) return nullptr;
  for (const Binding& binding : backwards(scope_)) {
    if ("@" + binding.name == syntax.text) return Builder::use(binding.variable);
  }
  const std::vector<TypePtr> enumerations = model_.enumerations_with(syntax.text);
  if (enumerations.size() > 1) {
    type_error(syntax.focus, "several enumerations have a literal `" + syntax.text + "`; write `" +
                                 enumerations[0]->name + "::" + syntax.text + "` or `" +
                                 enumerations[1]->name + "::" + syntax.text + "`");
  }
  return enumerations.empty() ? nullptr : literal_of(builder_, enumerations[0], syntax.text);
}

CorePtr Checker::mola_feature(const Syntax& syntax, const CorePtr& source) {
  if (syntax.text == "toInteger" && source->type->is(Kind::String) && syntax.operands.empty()) {
    const std::vector<OperationPtr> overloads = candidates("Mola::toInteger", nullptr);
    return overloads.empty() ? nullptr : call(syntax.focus, overloads, nullptr, {source});
  }
  const bool tests_type = syntax.text == "isTypeOf" || syntax.text == "isKindOf";
  if (!tests_type || !syntax.called || !candidates(syntax.text, source->type).empty()) return nullptr;
  return call_named(syntax.focus, "oclI" + syntax.text.substr(1), source, check_all(syntax.operands));
}

// Where an enumeration is wanted, it tells what a bare literal and `toEnum` mean.
CorePtr Checker::check_in_context(const Syntax& syntax, const TypePtr& wanted) {
  if (language_.dialect != Dialect::Mola || !wanted->is(Kind::Enumeration)) return check(syntax);
  if (is_to_enum(syntax)) {
    if (syntax.operands.size() != 1) type_error(syntax.focus, "`toEnum` takes one String");
    const CorePtr name = check_as(*syntax.operands[0], make_type(Kind::String), "the argument of `toEnum`");
    return builder_.apply_at(syntax.focus, "molaToEnum", {name, builder_.type_value(wanted)}, wanted);
  }
  const auto is_wanted = [&](const TypePtr& type) { return conforms(*type, *wanted); };
  if (!is_bare_name(syntax) || syntax.text.starts_with('@')) return check(syntax);
  const bool is_literal = std::ranges::any_of(model_.enumerations_with(syntax.text), is_wanted);
  try {
    if (CorePtr other = check(syntax); is_wanted(other->type) || !is_literal) return other;
  } catch (const Refusal&) {
    // The name means nothing else, or is a literal of several enumerations.
    if (!is_literal)
      type_error(syntax.focus,
                 wanted->name + " has no literal `" + syntax.text + "`, and nothing else has that name");
  }
  return literal_of(builder_, wanted, syntax.text);
}

// A path that is used as a set reaches each object once, and nothing through NULL.
CorePtr Checker::mola_set(const Syntax& syntax) {
  if (!is_path(syntax) || !syntax.source) return check(syntax);
  // One step from a variable needs no more than OCL does, and a type's name is no step at all.
  const Syntax& start = *syntax.source;
  const auto is_start = [&](const Binding& binding) { return binding.name == start.text; };
  if (!start.source && (std::ranges::any_of(scope_, is_start) || find_type(start))) return check(syntax);
  const CorePtr before = mola_set(*syntax.source);
  const CorePtr null = builder_.apply("null", {}, make_type(Kind::Void));
  if (!before->type->is_collection()) {
    const VariablePtr source = make_variable("source", before->type, before->extent);
    const CorePtr reached = dot(syntax, Builder::use(source));
    const TypePtr& type = reached->type;
    const CorePtr nothing =
        type->is_collection()
            ? builder_.apply("collection", {builder_.kind(type->kind), builder_.apply("end")}, type)
            : null;
    const CorePtr is_null = builder_.apply("equal", {Builder::use(source), null}, make_type(Kind::Boolean));
    return Builder::let(
        source, before,
        builder_.apply("choose", {is_null, nothing, reached, Builder::place(syntax.focus)}, type));
  }
  CorePtr reached = dot(syntax, before);
  if (!reached->type->is_collection()) return reached;
  reached = call_named(syntax.focus, "excluding", reached, {null});
  if (!reached->type->element()->is(Kind::Class)) return reached;
  return call_named(syntax.focus, reached->type->is_ordered() ? "asOrderedSet" : "asSet", reached);
}

CorePtr Checker::mola_relation(const Syntax& syntax) {
  const Syntax& first = *syntax.operands[0];
  const Syntax& second = *syntax.operands[1];
  const auto needs_context = [&](const Syntax& side) {
    return is_to_enum(side) || (is_bare_name(side) && !model_.enumerations_with(side.text).empty());
  };
  const bool is_second_first = is_to_enum(first) || (needs_context(first) && !needs_context(second));
  CorePtr right = is_second_first ? check(second) : nullptr;
  CorePtr left = right ? check_in_context(first, right->type) : check(first);
  if (!right) right = check_in_context(second, left->type);

  const TypePtr one = innermost(left->type);
  const TypePtr other = innermost(right->type);
  if (!are_comparable(*one, *other)) {
    type_error(syntax.focus, "`" + syntax.text + "` cannot compare " + to_string(*left->type) + " with " +
                                 to_string(*right->type));
  }
  const bool is_inclusion = syntax.text == "<=" || syntax.text == ">=";
  const bool has_set = left->type->is_collection() || right->type->is_collection();
  const bool has_objects = one->is(Kind::Class) || other->is(Kind::Class);
  if ((!has_set && !has_objects) || syntax.text == "<" || syntax.text == ">")
    return apply_operator(syntax, left, {right});
  if (!has_objects && left->type->is_collection() != right->type->is_collection()) {
    type_error(syntax.focus, "`" + syntax.text + "` cannot compare " + to_string(*left->type) + " with " +
                                 to_string(*right->type) +
                                 "; say which elements, with `->forAll` or `->exists`");
  }

  if (is_path(first) && first.source) left = mola_set(first);
  if (is_path(second) && second.source) right = mola_set(second);
  if (!has_set && !is_inclusion) return apply_operator(syntax, left, {right});
  if (syntax.text == ">=") std::swap(left, right);
  const CorePtr holds = builder_.apply_at(syntax.focus, is_inclusion ? "molaSubset" : "molaSameSet",
                                          {left, right}, make_type(Kind::Boolean));
  return syntax.text == "<>" ? builder_.apply("negation", {holds}, holds->type) : holds;
}

}  // namespace lazuli::ocl
