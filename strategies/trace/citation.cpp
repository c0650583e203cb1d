#include "strategies/trace/citation.h"

#include "engine/syntax/printer.h"

namespace lazuli {

VariableSorts variables_of(const Statement& statement) {
  VariableSorts variables;
  const auto add = [&](const Expression& expression) {
    for (Expression::Index node = 0; node < expression.size(); ++node) {
      if (expression.is_variable(node))
        variables.emplace(expression.text(node), expression.variable_sort(node));
    }
  };
  add(statement.left);
  for (const Condition& condition : statement.conditions) add(condition.left);
  return variables;
}

std::string condition_text(const Signature& signature, const Condition& condition,
                           absl::FunctionRef<std::string(const Expression&)> write) {
  std::string text = write(condition.left);
  if (condition.form == Condition::Form::HasSort)
    return text + " : " + signature.sorts().name(condition.sort);
  if (condition.form == Condition::Form::Match) return text + " := " + write(condition.right);
  if (condition.right.symbol(condition.right.root()) == signature.data().true_symbol) return text;
  return text + " = " + write(condition.right);
}

Citation Citation::of(const Signature& signature, const Statement& statement) {
  Printer printer(signature, {.format = false}, variables_of(statement));
  const auto write = [&](const Expression& expression) { return printer.to_string(expression); };
  std::string text = write(statement.left);
  text += statement.is_membership() ? " : " + signature.sorts().name(statement.sort)
                                    : " = " + write(statement.right);
  const char* joint = " if ";
  for (const Condition& condition : statement.conditions)
    text += std::exchange(joint, " /\\ ") + condition_text(signature, condition, write);
  if (statement.otherwise) text += " [owise]";
  return {statement.label, text, statement.span};
}

}  // namespace lazuli
