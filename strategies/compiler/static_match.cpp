#include "strategies/compiler/static_match.h"

#include <algorithm>

namespace lazuli {
namespace {

SortSet admitted_by(Store& store, const Rule& rule, const Pattern& variable) {
  return SortSet::at_or_below(store.signature().sorts(), rule.variables[variable.variable].sort);
}

// False if the pattern cannot match.
bool match(ExpressionCompiler& expressions, Term term, const Pattern& pattern, Candidate& candidate) {
  Store& store = expressions.program().store();
  if (pattern.is_variable()) {
    SortSet sorts = expressions.sorts_as_written(term);
    sorts.intersect(admitted_by(store, *candidate.rule, pattern));
    if (sorts.within({})) return false;
  } else if (expressions.program().survey().is_free(term.symbol()) && !store.statements().has_memberships()) {
    if (pattern.theory == Theory::Data) return false;
    if (expressions.program().survey().is_free(pattern.symbol) && !pattern.is_opaque) {
      if (pattern.symbol != term.symbol()) return false;
      for (int index = 0; index < std::ssize(pattern.arguments); ++index) {
        if (!match(expressions, term.argument(index), pattern.arguments[index], candidate)) return false;
      }
      return true;
    }
  }
  candidate.unmatched.emplace_back(term, &pattern);
  return true;
}

bool has_its_sort(ExpressionCompiler& expressions, Term term, const Rule& rule, const Pattern& variable) {
  return expressions.sorts_as_written(term).within(
      admitted_by(expressions.program().store(), rule, variable));
}

// A register that may lack a sort makes all above it lack one. Testing it is cheaper than building them.
void expect_sorts_inside(ExpressionCompiler& expressions, Term term, Label unusual) {
  if (!expressions.program().survey().is_free(term.symbol())) return;
  for (int index = 0; index < term.node()->width(); ++index) {
    const Term argument = term.argument(index);
    if (argument.symbol() != variable_symbol) {
      expect_sorts_inside(expressions, argument, unusual);
    } else if (expressions.emitter().is_reachable()) {
      expressions.emitter().expect_sort(expressions.suspend(argument),
                                        expressions.program().sorts().widest_argument(term.symbol(), index),
                                        unusual);
    }
  }
}

}  // namespace

bool Candidate::catches_all() const {
  const std::vector<Pattern>& arguments = rule->left.arguments;
  return !has_conditions() && rule->variables.size() == std::ssize(arguments) &&
         std::ranges::all_of(arguments, &Pattern::is_variable);
}

std::vector<Candidate> candidates_for(ExpressionCompiler& expressions, Term application) {
  Program& program = expressions.program();
  std::vector<Candidate> candidates;
  for (std::uint32_t number : program.operator_of(application.symbol()).equations) {
    Candidate candidate{&program.rules()[number]};
    const Rule& rule = *candidate.rule;
    bool may_match = true;
    for (int index = 0; may_match && index < std::ssize(rule.left.arguments); ++index)
      may_match = match(expressions, application.argument(index), rule.left.arguments[index], candidate);
    if (!may_match) continue;

    const bool is_certain =
        !candidate.has_conditions() && rule.variables.size() == std::ssize(candidate.unmatched) &&
        std::ranges::all_of(candidate.unmatched, [&](const auto& each) {
          return each.second->is_variable() && has_its_sort(expressions, each.first, rule, *each.second);
        });
    candidates.push_back(std::move(candidate));
    if (is_certain) break;
  }
  return candidates;
}

std::vector<Row> rows_for(ExpressionCompiler& expressions, std::span<const Candidate> candidates,
                          Label unusual) {
  const bool has_memberships = expressions.program().store().statements().has_memberships();
  std::vector<Row> rows;
  for (const Candidate& candidate : candidates) {
    const Rule& rule = *candidate.rule;
    Row& row = rows.emplace_back(rule);
    std::vector<int> occurrences(rule.variables.size());
    rule.left.count_variables(occurrences);
    // A condition that fails must leave its work in the term's slot, for the next equation.
    const std::vector<bool> is_in_condition = rule.variables_in_conditions(0);
    for (const auto& [term, pattern] : candidate.unmatched) {
      const bool may_stay_unbuilt = pattern->is_variable() && term.symbol() >= first_operator &&
                                    occurrences[pattern->variable] == 1 &&
                                    !is_in_condition[pattern->variable];
      if (may_stay_unbuilt && !has_memberships && !has_its_sort(expressions, term, rule, *pattern))
        expect_sorts_inside(expressions, term, unusual);
      if (!expressions.emitter().is_reachable()) return {};
      if (may_stay_unbuilt && has_its_sort(expressions, term, rule, *pattern)) {
        row.values[pattern->variable] = term;
      } else {
        row.pending.push_back({expressions.is_value(term) ? expressions.reduce(term)
                                                          : expressions.settle(expressions.suspend(term)),
                               pattern});
      }
    }
  }
  return rows;
}

}  // namespace lazuli
