#include "strategies/compiler/inlining.h"

#include <algorithm>

#include "strategies/compiler/rule_compiler.h"

namespace lazuli {
namespace {

constexpr std::size_t most_equations = 12;
constexpr std::size_t most_nodes = 160;  // In all of an operator's equations.
constexpr std::size_t most_instructions =
    1500;  // In the caller so far; an argument may be emitted many times.
constexpr std::size_t most_depth = 40;

bool mentions(const Expression& expression, SymbolId symbol) {
  for (Expression::Index node = 0; node < expression.size(); ++node) {
    if (expression.symbol(node) == symbol) return true;
  }
  return false;
}

// Whether the rule takes each of the `postponed` arguments by a variable that is sure to match it.
bool binds_blindly(ExpressionCompiler& expressions, const Rule& rule, Term application,
                   std::span<const int> postponed) {
  if (rule.left.symbol != application.symbol() || rule.left.is_opaque) return false;
  std::vector<int> occurrences(rule.variables.size());
  rule.left.count_variables(occurrences);
  const SortOrder& sorts = expressions.program().store().signature().sorts();
  return std::all_of(postponed.begin(), postponed.end(), [&](int index) {
    const Pattern& pattern = rule.left.arguments[index];
    if (!pattern.is_variable() || occurrences[pattern.variable] != 1) return false;
    const SortSet admitted = SortSet::at_or_below(sorts, rule.variables[pattern.variable].sort);
    return expressions.sorts_as_written(application.argument(index)).within(admitted);
  });
}

// The lazy arguments that would have to be built.
std::vector<int> postponed_arguments(ExpressionCompiler& expressions, Term application) {
  const Strategy& strategy = expressions.program().operator_of(application.symbol()).strategy;
  std::vector<int> postponed;
  for (int index = 0; index < application.node()->width(); ++index) {
    if (!strategy.reduces_first(index) && !expressions.is_ready(application.argument(index)))
      postponed.push_back(index);
  }
  return postponed;
}

}  // namespace

bool should_inline(ExpressionCompiler& expressions, Term application) {
  Program& program = expressions.program();
  Store& store = program.store();
  const SymbolId symbol = application.symbol();
  const Operator& known = program.operator_of(symbol);
  const Attributes& attributes = store.signature().symbol(symbol).attributes;
  if (attributes.has_axioms() || attributes.memo || !attributes.builtin.empty() ||
      known.strategy.stages.size() != 1 || known.equations.empty() ||
      known.equations.size() > most_equations) {
    return false;
  }
  const std::vector<SymbolId>& enclosing = expressions.operators_being_inlined();
  if (enclosing.size() >= most_depth || expressions.emitter().size() > most_instructions) return false;
  const std::vector<int> postponed = postponed_arguments(expressions, application);
  if (postponed.empty()) return false;

  const bool is_nested = std::find(enclosing.begin(), enclosing.end(), symbol) != enclosing.end();
  std::size_t nodes = 0;
  return std::all_of(known.equations.begin(), known.equations.end(), [&](std::uint32_t number) {
    const Statement& statement = *store.module().statements[number];
    nodes += statement.left.size() + statement.right.size();
    for (const Condition& condition : statement.conditions)
      nodes += condition.left.size() + condition.right.size();
    if (nodes > most_nodes || (is_nested && mentions(statement.right, symbol))) return false;
    return binds_blindly(expressions, program.rules()[number], application, postponed);
  });
}

Operand inline_equations(ExpressionCompiler& expressions, Term application, std::span<const Operand> reduced,
                         bool is_tail) {
  Program& program = expressions.program();
  Emitter& emitter = expressions.emitter();
  const SymbolId symbol = application.symbol();
  const Operator& known = program.operator_of(symbol);
  const std::vector<int> postponed = postponed_arguments(expressions, application);
  auto is_postponed = [&](int index) {
    return std::binary_search(postponed.begin(), postponed.end(), index);
  };

  std::vector<Operand> arguments(reduced.begin(), reduced.end());
  for (int index = 0; index < std::ssize(arguments); ++index) {
    if (is_postponed(index)) continue;
    if (!known.strategy.reduces_first(index)) {
      arguments[index] = expressions.settle(expressions.suspend(application.argument(index)));
    }
    arguments[index] = emitter.in_register(arguments[index]);
  }
  std::vector<Row> rows;
  for (std::uint32_t number : known.equations) {
    Row& row = rows.emplace_back(program.rules()[number]);
    for (int index = 0; index < std::ssize(arguments); ++index) {
      const Pattern& pattern = row.rule->left.arguments[index];
      if (is_postponed(index)) {
        row.values[pattern.variable] = application.argument(index);
      } else {
        row.pending.push_back({arguments[index], &pattern});
      }
    }
  }

  Join join(emitter, is_tail);
  const Label stuck = emitter.new_label();
  auto conclude = [&](const Row& row) {
    join.arrive(expressions.reduce(RuleCompiler::rewrite(expressions, row, symbol), is_tail));
  };
  expressions.operators_being_inlined().push_back(symbol);
  RuleCompiler(expressions, conclude).dispatch(std::move(rows), stuck);
  expressions.operators_being_inlined().pop_back();
  emitter.cold(stuck, [&] {
    for (int index : postponed)
      arguments[index] = expressions.settle(expressions.suspend(application.argument(index)));
    join.arrive(expressions.settle(expressions.build(symbol, arguments, true), is_tail));
  });
  return join.close();
}

}  // namespace lazuli
