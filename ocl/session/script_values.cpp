#include "ocl/session/script_values.h"

#include "ocl/session/stored_value.h"

namespace lazuli::ocl {

using model::Composite;
using model::Value;

// Most of a large script is names and literals, which need no evaluating.
std::optional<ScriptVariable> ScriptValues::written_out(const Syntax& syntax) {
  using Form = Syntax::Form;
  model::ObjectStore& objects = session_.model_.objects;
  if (syntax.form == Form::String) return {{objects.string(syntax.text), make_type(Type::Kind::String)}};
  const bool is_negated = syntax.form == Form::Operator && syntax.text == "-" && syntax.operands.size() == 1;
  const Syntax& number = is_negated ? *syntax.operands[0] : syntax;
  const bool is_plain_real =
      number.form == Form::Real && number.text.find_first_of("eE") == std::string::npos;
  if ((number.form == Form::Integer || is_plain_real) && number.text.size() < 18) {
    return {{number_of(objects, (is_negated ? "-" : "") + number.text),
             make_type(is_plain_real ? Type::Kind::Real : Type::Kind::Integer)}};
  }
  if (syntax.form == Form::Constant && (syntax.text == "true" || syntax.text == "false")) {
    return {{Value::boolean(syntax.text == "true"), make_type(Type::Kind::Boolean)}};
  }
  const bool is_name = syntax.form == Form::Feature && !syntax.source && !syntax.called && !syntax.at_pre &&
                       syntax.qualifiers.empty();
  if (is_name && syntax.path.size() == 1) return session_.variable_named(syntax.text);
  if (!is_name && syntax.form != Form::HashName) return std::nullopt;
  const model::LiteralId literal = ModelScope(session_.binding()).literal_named(syntax);
  if (literal == model::no_id) return std::nullopt;
  return {{Value::literal(literal),
           session_.binding().types.of(session_.model_.metamodel.literals[literal].enumeration)}};
}

ScriptVariable ScriptValues::evaluate(const Span& expression, std::optional<model::ObjectId> self) {
  const SyntaxPtr syntax = ModelScope(session_.binding()).parse(expression);
  const bool may_be_own_feature = self && syntax->form == Syntax::Form::Feature && syntax->path.size() == 1;
  if (!may_be_own_feature) {
    if (const std::optional<ScriptVariable> plain = written_out(*syntax)) return *plain;
  }
  const auto [stored, type] = evaluator_.evaluate(*syntax, self, warnings_);
  if (!stored.failure) return {stored.value, type};
  warnings_.warning(stored.failure->span,
                    "this is invalid (" + stored.failure->reason + "), so the script goes on with null");
  return {Value(), type};
}

Value ScriptValues::as(const ScriptVariable& given, const TypePtr& type, const std::string& what,
                       const Span& span) const {
  const Value value = given.value;
  const model::ObjectStore& objects = session_.model_.objects;
  const bool is_natural =
      type->is(Type::Kind::Natural) && value.tag() == Value::Tag::Integer && value.integer_value() >= 0;
  const bool is_instance =
      type->is(Type::Kind::Class) && value.is_object() && objects.is_kind_of(value.id(), type->classifier);
  if (!conforms(*given.type, *type) && !is_natural && !is_instance) {
    type_error(span,
               what + " must be of type " + to_string(*type) + ", but is of type " + to_string(*given.type));
  }
  return value.is_object() && objects.object(value.id()).is_destroyed ? Value() : value;
}

Value ScriptValues::evaluate_as(const Span& expression, const TypePtr& type, const std::string& what) {
  return as(evaluate(expression), type, what, expression);
}

model::ObjectId ScriptValues::object_in(const ScriptVariable& given, const Span& span) const {
  if (given.value.is_null()) type_error(span, "this is null, where an object is needed");
  if (!given.value.is_object())
    type_error(span, "this is of type " + to_string(*given.type) + ", where an object is needed");
  if (session_.model_.objects.object(given.value.id()).is_destroyed)
    type_error(span, "this object has been destroyed");
  return given.value.id();
}

std::vector<Value> ScriptValues::elements_of(Value value) const {
  if (value.is_null()) return {};
  if (value.tag() != Value::Tag::Composite) return {value};
  const Composite& composite = session_.model_.objects.composite_of(value);
  return composite.kind == Composite::Kind::Tuple ? std::vector{value} : composite.items;
}

}  // namespace lazuli::ocl
