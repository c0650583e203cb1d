#include "ocl/check/constraint.h"

#include <algorithm>

#include "ocl/syntax/synthesis.h"

namespace lazuli::ocl {
namespace {

struct Parts {
  SyntaxPtr status;
  SyntaxPtr message;
};

// Eclipse writes a constraint with a message as `Tuple{status = ..., message = ...}.status`.
Parts parts_of(const ModelScope& scope, const model::Constraint& constraint) {
  Parts parts = {scope.parse(constraint.body),
                 constraint.message.file ? scope.parse(constraint.message) : nullptr};
  const SyntaxPtr whole = parts.status;
  const Syntax& tuple = whole->text == "status" && whole->source ? *whole->source : *whole;
  if (tuple.form != Syntax::Form::Tuple) return parts;
  for (const Declarator& part : tuple.variables) {
    if (part.name == "status") parts.status = part.value;
    if (part.name == "message") parts.message = part.value;
  }
  return parts;
}

CompiledConstraint compile(const ModelScope& scope, Program& program,
                           const std::vector<Parameter>& parameters, const Parts& parts,
                           Diagnostics& warnings) {
  CompiledConstraint compiled = {
      compile_probe(scope, program, parameters, *parts.status, warnings), {}, parameters.size()};
  if (!parts.message) return compiled;
  compiled.message = scope.compile(program, parameters, parts.message->span, warnings,
                                   [&](Checker& checker) { return checker.check(*parts.message); });
  return compiled;
}

}  // namespace

SyntaxPtr instances_of(const model::Metamodel& metamodel, model::ClassifierId type, const Span& span) {
  std::vector<std::string> path = {metamodel.classifiers[type].name};
  for (model::PackageId id = metamodel.classifiers[type].package; id != model::no_id;
       id = metamodel.packages[id].parent) {
    path.insert(path.begin(), metamodel.packages[id].name);
  }
  return feature_of(feature_of(nullptr, path, span), {"allInstances"}, span);
}

std::optional<Violation> CompiledConstraint::judge(Explainer& explainer,
                                                   std::span<const Term> arguments) const {
  std::optional<Violation> violation = explainer.judge(probe, arguments);
  if (violation && message) violation->message = explainer.text_of(*message);
  return violation;
}

CompiledConstraint compile_invariant(const Binding& binding, Program& program,
                                     const model::Constraint& invariant, Diagnostics& warnings) {
  const ModelScope scope = ModelScope::of_class(binding, invariant.context);
  const TypePtr& type = binding.types.of(invariant.context);
  std::vector<Parameter> parameters = {{"self", type, true}};
  if (!invariant.variables.empty()) parameters.push_back({invariant.variables[0], type});
  Parts parts = parts_of(scope, invariant);
  if (invariant.variables.size() > 1) {
    // The first variable is the object that is judged, and the others range over all.
    const SyntaxPtr all = instances_of(binding.metamodel, invariant.context, invariant.span);
    const std::shared_ptr<Syntax> loop =
        arrow_call(all, invariant.existential ? "exists" : "forAll", parts.status->span);
    for (const std::string& name : std::span(invariant.variables).subspan(1))
      loop->variables.push_back({name, loop->span});
    loop->operands = {parts.status};
    parts.status = loop;
  }
  return compile(scope, program, parameters, parts, warnings);
}

CompiledConstraint compile_condition(const Binding& binding, Program& program, model::OperationId operation,
                                     const model::Constraint& condition, bool is_postcondition,
                                     Diagnostics& warnings) {
  const model::Operation& declared = binding.metamodel.operations[operation];
  const ModelScope scope = ModelScope::of_class(binding, condition.context, is_postcondition);
  std::vector<Parameter> parameters = {{"self", binding.types.of(condition.context), true}};
  for (std::size_t i = 0; i < declared.parameters.size(); ++i) {
    const std::string& name =
        i < condition.variables.size() ? condition.variables[i] : declared.parameters[i].name;
    parameters.push_back({name, scope.resolve(declared.parameters[i].type)});
  }
  if (is_postcondition) parameters.push_back({"result", scope.resolve(declared.result)});
  return compile(scope, program, parameters, parts_of(scope, condition), warnings);
}

}  // namespace lazuli::ocl
