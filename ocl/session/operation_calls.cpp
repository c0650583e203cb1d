#include "ocl/session/operation_calls.h"

#include <algorithm>

#include "ocl/check/constraint.h"
#include "ocl/model/text.h"

namespace lazuli::ocl {

using model::OperationId;
using model::ScriptStatement;
using model::Value;

std::vector<OperationId> OperationCalls::find_operations(model::ObjectId self,
                                                         const ScriptStatement& statement) const {
  const model::Metamodel& metamodel = session_.model_.metamodel;
  const model::Classifier& type = session_.model_.objects.class_of(self);
  std::vector<OperationId> found;
  std::vector<std::string> names;
  for (const model::ClassifierId ancestor : type.ancestors) {
    for (const OperationId id : metamodel.classifiers[ancestor].operations) {
      const model::Operation& operation = metamodel.operations[id];
      names.push_back(operation.name);
      if (operation.name == statement.name.text && operation.parameters.size() == statement.arguments.size())
        found.push_back(id);
    }
  }
  if (!found.empty()) return found;
  type_error(statement.name.span, type.name + " has no operation `" + statement.name.text + "` with " +
                                      model::counted(statement.arguments.size(), "parameter") +
                                      suggestion(statement.name.text, names));
}

void OperationCalls::enter(const ScriptStatement& statement) {
  const model::Metamodel& metamodel = session_.model_.metamodel;
  const ScriptVariable self = values_.evaluate(statement.target);
  Call call = {find_operations(values_.object_in(self, statement.target), statement),
               {self.value},
               {},
               session_.scopes_.size()};
  const model::Operation& operation = metamodel.operations[call.operations[0]];
  std::map<std::string, ScriptVariable, std::less<>> scope = {{"self", self}};
  for (std::size_t i = 0; i < statement.arguments.size(); ++i) {
    const model::Parameter& parameter = operation.parameters[i];
    const TypePtr type = ModelScope::of_class(session_.binding(), operation.owner).resolve(parameter.type);
    call.arguments.push_back(
        values_.evaluate_as(statement.arguments[i], type, "the argument `" + parameter.name + "`"));
    scope[parameter.name] = {call.arguments.back(), type};
  }
  check(call, false, statement.span);
  if (std::ranges::any_of(call.operations,
                          [&](OperationId id) { return !metamodel.operations[id].postconditions.empty(); })) {
    call.former_state = session_.model_.objects;
  }
  session_.scopes_.push_back(std::move(scope));
  calls_.push_back(std::move(call));
}

void OperationCalls::exit(const ScriptStatement& statement) {
  if (calls_.empty()) type_error(statement.span, "no operation has been entered; `!openter` must come first");
  Call call = std::move(calls_.back());
  calls_.pop_back();
  const model::Operation& operation = session_.model_.metamodel.operations[call.operations[0]];
  const Span& written = statement.value.expression;
  if (written.file && !operation.result.is_given())
    type_error(written, "`" + operation.name + "` has no result");
  if (!written.file && operation.result.is_given()) {
    type_error(statement.span, "`" + operation.name + "` has a result; give it after `opexit`");
  }
  const TypePtr type = ModelScope::of_class(session_.binding(), operation.owner).resolve(operation.result);
  call.arguments.push_back(written.file ? values_.evaluate_as(written, type, "the result") : Value());
  session_.scopes_.resize(std::min(call.scopes, session_.scopes_.size()));
  session_.access_->set_former_state(call.former_state ? &*call.former_state : nullptr);
  check(call, true, statement.span);
  session_.access_->set_former_state(nullptr);
}

InvariantResult& OperationCalls::result_of(const model::Operation& operation,
                                           const model::Constraint& condition, const std::string& fallback) {
  std::vector<InvariantResult>& results = session_.conditions_;
  const auto known = std::ranges::find_if(results, [&](const InvariantResult& each) {
    return each.span.file == condition.span.file && each.span.begin == condition.span.begin;
  });
  if (known != results.end()) return *known;
  const std::string& owner = session_.model_.metamodel.classifiers[condition.context].name;
  return results.emplace_back(InvariantResult{
      owner + "::" + operation.name + "::" + (condition.name.empty() ? fallback : condition.name),
      condition.span});
}

void OperationCalls::check(const Call& call, bool is_exit, const Span& statement) {
  values_.release_rewriter();
  const model::ObjectId self = call.arguments[0].id();
  for (const OperationId id : call.operations) {
    const model::Operation& operation = session_.model_.metamodel.operations[id];
    int number = 0;
    for (const model::Constraint& condition : is_exit ? operation.postconditions : operation.preconditions) {
      ++number;
      if (!session_.model_.objects.is_kind_of(self, condition.context)) continue;
      InvariantResult& result =
          result_of(operation, condition, (is_exit ? "post" : "pre") + std::to_string(number));
      try {
        Program program = session_.compiler().program();
        const CompiledConstraint compiled =
            compile_condition(session_.binding(), program, id, condition, is_exit, warnings_);
        Evaluation evaluation(session_.compiler(), program, options_);
        // `self@pre` has a meaning even if the operation destroyed the object.
        std::vector<Term> arguments;
        for (const Value value : call.arguments) {
          arguments.push_back(value.is_object()
                                  ? Term::handle(value.id())
                                  : session_.access_->term_of(evaluation.rewriter().store(), value));
        }
        Explainer explainer(session_.binding(), evaluation);
        std::optional<Violation> violation = compiled.judge(explainer, arguments);
        ++result.checked;
        if (!violation) continue;
        violation->subject = subject_of(session_.model_, self);
        violation->subject.file = statement.file->name();
        violation->subject.line = statement.file->position_of(statement.begin).line;
        result.violations.push_back(std::move(*violation));
      } catch (const Refusal& refusal) {
        result.error = refusal.diagnostic();
      }
    }
  }
}

}  // namespace lazuli::ocl
