#include "engine/modules/expression_tools.h"

#include <algorithm>
#include <array>

#include "engine/modules/fault.h"

namespace lazuli {

using Index = Expression::Index;

Index unfold_application(const Expression& expression, std::size_t arity, std::span<const Index> arguments,
                         const NodeBuilder& build) {
  if (arguments.size() == arity) return build(arguments);
  if (arity == 2) {
    Index result = arguments.back();
    for (std::size_t index = arguments.size() - 1; index-- > 0;)
      result = build(std::array{arguments[index], result});
    return result;
  }
  constexpr std::size_t max_count_digits = 6;
  const std::string& count = expression.text(arguments[1]);
  if (count.size() > max_count_digits) {
    fail({}, "an operator that is iterated " + count + " times must be mapped to an 'iter' operator");
  }
  Index result = arguments[0];
  for (int remaining = std::stoi(count); remaining > 0; --remaining) result = build(std::array{result});
  return result;
}

Expression subexpression(const Expression& expression, Index root) {
  std::vector<bool> needed(root + 1);
  needed[root] = true;
  for (Index node = root + 1; node-- > 0;) {
    if (!needed[node]) continue;
    for (const Index argument : expression.arguments(node)) needed[argument] = true;
  }
  Expression result;
  std::vector<Index> images(root + 1);
  std::vector<Index> arguments;
  for (Index node = 0; node <= root; ++node) {
    if (!needed[node]) continue;
    if (expression.is_variable(node)) {
      images[node] = result.add_variable(expression.text(node), expression.variable_sort(node));
    } else if (!expression.is_application(node)) {
      images[node] = result.add_literal(expression.symbol(node), expression.text(node));
    } else {
      arguments.clear();
      for (const Index argument : expression.arguments(node)) arguments.push_back(images[argument]);
      images[node] = result.add_application(expression.symbol(node), arguments);
    }
  }
  return result;
}

bool same_expression(const Expression& left, const Expression& right) {
  if (left.size() != right.size()) return false;
  for (Index node = 0; node < left.size(); ++node) {
    if (left.symbol(node) != right.symbol(node)) return false;
    const bool same = left.is_application(node)
                          ? std::ranges::equal(left.arguments(node), right.arguments(node))
                          : left.text(node) == right.text(node);
    if (!same) return false;
  }
  return true;
}

Statement transform_statement(const Statement& statement,
                              const std::function<Expression(const Expression&)>& expression,
                              const std::function<SortId(SortId)>& sort) {
  const auto map_sort = [&](SortId id) { return id == no_sort ? no_sort : sort(id); };
  Statement result{.left = expression(statement.left),
                   .right = expression(statement.right),
                   .sort = map_sort(statement.sort),
                   .label = statement.label,
                   .metadata = statement.metadata,
                   .otherwise = statement.otherwise,
                   .executable = statement.executable,
                   .span = statement.span};
  for (const Condition& condition : statement.conditions) {
    result.conditions.push_back(
        {condition.form, expression(condition.left), expression(condition.right), map_sort(condition.sort)});
  }
  return result;
}

}  // namespace lazuli
