#include "strategies/lint/examination.h"

#include <absl/strings/numbers.h>

#include <algorithm>

#include "engine/source/utf8.h"

namespace lazuli::lint {
namespace {

constexpr std::size_t longest_term = 200;
constexpr std::size_t most_hints = 9;

VariableSorts variables_in(const Module& module, const Definitions& definitions) {
  VariableSorts variables;
  for (const auto& statement : module.statements) {
    if (!definitions.is_own(statement->span)) continue;
    const Expression& left = statement->left;
    for (Expression::Index node = 0; node < left.size(); ++node) {
      if (left.is_variable(node)) variables.emplace(left.text(node), left.variable_sort(node));
    }
  }
  return variables;
}

}  // namespace

Examination::Examination(const std::shared_ptr<const Module>& module, const std::set<SourcePtr>& own_files,
                         Report& report)
    : definitions(*module, own_files),
      constructors(definitions),
      trial(module, definitions),
      samples(definitions, constructors, trial),
      module_(*module),
      report_(report),
      variables_(variables_in(*module, definitions)),
      printer_(module->signature, {.format = false}) {}

Equations Examination::equations(SymbolId symbol) const {
  Equations all;
  for (const Equation& equation : definitions.equations(symbol)) all.push_back(&equation);
  return all;
}

std::vector<Tree> Examination::hints(SymbolId symbol) const {
  std::vector<Tree> found;
  const auto add = [&](const Tree& literal) {
    if (found.size() < most_hints && std::ranges::count(found, literal) == 0) found.push_back(literal);
  };
  const auto search = [&](const Expression& expression) {
    for (Expression::Index node = 0; node < expression.size(); ++node) {
      if (expression.is_variable(node) || expression.is_application(node)) continue;
      add(Tree::literal(expression.symbol(node), expression.text(node)));
      int value = 0;
      if (expression.symbol(node) != integer_symbol || !absl::SimpleAtoi(expression.text(node), &value))
        continue;
      for (const std::int64_t step : {-1, 1})
        add(Tree::literal(integer_symbol, std::to_string(value + step)));
    }
  };
  for (const Equation& equation : definitions.equations(symbol)) {
    search(equation.statement->left);
    for (const Condition& condition : equation.statement->conditions) {
      search(condition.left);
      search(condition.right);
    }
  }
  return found;
}

void Examination::report(std::string check, const Span& span, std::string message,
                         std::vector<std::string> notes) {
  report_.add({std::move(check), {Severity::Warning, span, std::move(message), std::move(notes)}});
}

void Examination::omit(const std::string& reason, SymbolId symbol) {
  report_.omit(reason, {definitions.symbol(symbol).name, declared_at(symbol)});
}

const Span& Examination::declared_at(SymbolId symbol) const {
  const std::vector<Declaration>& declarations = definitions.symbol(symbol).declarations;
  const auto own = std::ranges::find_if(declarations,
                                        [&](const Declaration& one) { return definitions.is_own(one.span); });
  if (own != declarations.end()) return own->span;
  // A sort test has no declaration anywhere.
  const bool is_written = declarations.front().span.file || definitions.equations(symbol).empty();
  return is_written ? declarations.front().span : definitions.equations(symbol).front().statement->span;
}

std::string Examination::describe(const Equation& equation) {
  const Statement& statement = *equation.statement;
  if (statement.label.empty()) return "the equation at " + describe_place(statement.span);
  return "[" + statement.label + "] (" + describe_place(statement.span) + ")";
}

std::string Examination::show(const Tree& term) {
  std::string text = printer_.to_string(expression_of(term));
  if (text.size() <= longest_term) return text;
  std::size_t end = longest_term;
  while (is_continuation_byte(text[end])) --end;
  return text.substr(0, end) + " ...";
}

std::string Examination::show_pattern(const Tree& shape) {
  Substitution names;
  std::vector<Tree> unused;
  for (const Equation& equation : definitions.equations(shape.symbol))
    std::ranges::copy(variables_of(equation.left), std::back_inserter(unused));
  for (const auto& [name, sort] : variables_) unused.push_back(Tree::variable(name, sort));
  VariableSorts declared = variables_;
  for (const Tree& variable : variables_of(shape)) {
    std::erase(unused, variable);
    declared[variable.text] = variable.sort;
  }
  int made_up = 0;
  for (const Tree& variable : variables_of(shape)) {
    if (!variable.text.starts_with(' ')) continue;
    const auto known = std::ranges::find(unused, variable.sort, &Tree::sort);
    const Tree named =
        known == unused.end() ? Tree::variable("X" + std::to_string(++made_up), variable.sort) : *known;
    if (std::erase(unused, named) > 0) declared[named.text] = named.sort;
    names[key_of(variable)] = named;
  }
  return Printer(module_.signature, {.format = false}, declared)
      .to_string(expression_of(substitute(shape, names)));
}

std::string Examination::example(const Tree& term) {
  return "example: in " + module_.name + ", " + show(trial.arrange(term).value_or(term));
}

std::string strat_attribute(const Strategy& strategy) {
  std::string text;
  for (const Strategy::Stage& stage : strategy.stages) {
    for (const int argument : stage) text += " " + std::to_string(argument + 1);
    text += " 0";
  }
  return "strat (" + text.substr(1) + ")";
}

}  // namespace lazuli::lint
