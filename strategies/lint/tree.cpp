#include "strategies/lint/tree.h"

#include <absl/strings/numbers.h>

#include <algorithm>

namespace lazuli::lint {
namespace {

std::optional<Tree> convert(const Signature& signature, const Expression& expression, Expression::Index node,
                            int& room) {
  if (--room < 0) return std::nullopt;
  const SymbolId symbol = expression.symbol(node);
  if (expression.is_variable(node))
    return Tree::variable(expression.text(node), expression.variable_sort(node));
  if (!expression.is_application(node)) return Tree::literal(symbol, expression.text(node));
  Tree tree{.symbol = symbol};
  for (const Expression::Index argument : expression.arguments(node)) {
    std::optional<Tree> converted = convert(signature, expression, argument, room);
    if (!converted) return std::nullopt;
    tree.arguments.push_back(std::move(*converted));
  }
  if (!signature.symbol(symbol).attributes.iterated || tree.arguments.size() == 1) return tree;
  return iterated(symbol, std::move(tree.arguments[0]), tree.arguments[1].text, room);
}

Expression::Index append(Expression& expression, const Tree& tree) {
  if (tree.is_variable()) return expression.add_variable(tree.text, tree.sort);
  if (tree.is_literal()) return expression.add_literal(tree.symbol, tree.text);
  std::vector<Expression::Index> arguments;
  arguments.reserve(tree.arguments.size());
  for (const Tree& argument : tree.arguments) arguments.push_back(append(expression, argument));
  return expression.add_application(tree.symbol, arguments);
}

}  // namespace

std::optional<Tree> tree_of(const Signature& signature, const Expression& expression) {
  int room = Tree::max_size;
  return convert(signature, expression, expression.root(), room);
}

Expression expression_of(const Tree& tree) {
  Expression expression;
  append(expression, tree);
  return expression;
}

std::optional<Tree> iterated(SymbolId symbol, Tree argument, const std::string& count, int& room) {
  int times = 0;
  if (!absl::SimpleAtoi(count, &times) || times > room) return std::nullopt;
  room -= times;
  for (; times > 0; --times) {
    Tree outer{.symbol = symbol};
    outer.arguments.push_back(std::move(argument));
    argument = std::move(outer);
  }
  return argument;
}

int size_of(const Tree& tree) {
  int size = 0;
  tree.for_each([&](const Tree&) { ++size; });
  return size;
}

SortId sort_of(const Signature& signature, const Tree& tree) {
  return tree.is_variable() ? tree.sort : signature.sort_of(expression_of(tree));
}

std::vector<Tree> variables_of(const Tree& tree) {
  std::vector<Tree> variables;
  tree.for_each([&](const Tree& part) {
    if (part.is_variable() && std::ranges::count(variables, part) == 0) variables.push_back(part);
  });
  return variables;
}

Tree substitute(const Tree& tree, const Substitution& substitution) {
  if (tree.is_variable()) {
    const auto found = substitution.find(key_of(tree));
    return found == substitution.end() ? tree : found->second;
  }
  if (tree.is_literal()) return tree;
  Tree result{.symbol = tree.symbol};
  result.arguments.reserve(tree.arguments.size());
  for (const Tree& argument : tree.arguments) result.arguments.push_back(substitute(argument, substitution));
  return result;
}

const Tree& part_at(const Tree& tree, const Path& path) {
  const Tree* part = &tree;
  for (const int step : path) part = &part->arguments[step];
  return *part;
}

Tree replace_at(Tree tree, const Path& path, Tree part) {
  Tree* place = &tree;
  for (const int step : path) place = &place->arguments[step];
  *place = std::move(part);
  return tree;
}

Tree unfold_numeral(const Signature& signature, const Tree& tree) {
  if (tree.symbol != integer_symbol || tree.text == "0") return tree;
  const DataSyntax& data = signature.data();
  const SymbolId outer = tree.text.starts_with('-') ? data.minus : data.successor;
  if (outer == no_symbol) return tree;
  std::string digits = tree.text;
  if (outer == data.minus) {
    digits.erase(0, 1);
  } else {
    auto digit = digits.rbegin();
    for (; *digit == '0'; ++digit) *digit = '9';
    --*digit;
    if (digits.size() > 1 && digits.front() == '0') digits.erase(0, 1);
  }
  return {.symbol = outer, .arguments = {Tree::literal(integer_symbol, digits)}};
}

}  // namespace lazuli::lint
