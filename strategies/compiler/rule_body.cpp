// A row past its inline tests: its variables, its patterns with axioms, and its conditions.

#include <algorithm>

#include "strategies/compiler/rule_compiler.h"
#include "strategies/compiler/services.h"

namespace lazuli {
namespace {

// Offering every subterm of a larger pattern would cost more than it saves.
constexpr std::size_t most_subterms_offered = 64;

}  // namespace

Term RuleCompiler::placeholder_for(const Row& row, int variable, Operand value) {
  return expressions_.placeholder_for(value,
                                      store_.signature().sorts().kind_of(row.rule->variables[variable].sort));
}

// Leaves only the constraints that need the Matcher.
void RuleCompiler::bind_variables(Row& row, Label fails) {
  // Of two equal terms, a variable is better off with one that is known to be normal.
  std::stable_partition(row.pending.begin(), row.pending.end(),
                        [&](const Constraint& each) { return emitter_.facts_of(each.subject).is_normal; });
  const bool extends = row.extends && row.next_condition == 0;
  std::erase_if(row.pending, [&](const Constraint& constraint) {
    const Pattern& pattern = *constraint.pattern;
    if (extends || (!pattern.ground && !pattern.is_variable())) return false;
    if (pattern.ground) {
      emitter_.expect_equal(constraint.subject, Operand::constant(pattern.ground), fails);
    } else if (const Term value = row.values[pattern.variable]) {
      emitter_.expect_equal(constraint.subject, expressions_.suspend(value), fails);
    } else {
      row.values[pattern.variable] = placeholder_for(row, pattern.variable, constraint.subject);
    }
    return true;
  });
}

// Returns the label at which to look for the next match.
Label RuleCompiler::call_matcher(Row& row, Label fails) {
  const Rule& rule = *row.rule;
  const bool has_memberships = store_.statements().has_memberships();
  MatchQuestion question{.variables = &rule.variables,
                         .bound = std::vector<bool>(rule.variables.size()),
                         .observed = rule.variables_in_conditions(row.next_condition),
                         .with_extension = row.extends && row.next_condition == 0};
  const Operand state = emitter_.in_register(Operand());
  std::vector<Operand> operands = {state, question.with_extension ? row.newcomer : Operand()};
  std::vector<int> occurrences(rule.variables.size());
  for (const Constraint& constraint : row.pending) {
    question.patterns.push_back(constraint.pattern);
    operands.push_back(constraint.subject);
    constraint.pattern->count_variables(occurrences);
    if (!question.with_extension) row.passed.push_back(constraint);
  }
  row.pending.clear();
  std::vector<int> inputs;
  std::vector<int> outputs;
  for (int variable = 0; variable < rule.variables.size(); ++variable) {
    if (occurrences[variable] == 0) continue;
    question.bound[variable] = static_cast<bool>(row.values[variable]);
    (question.bound[variable] ? inputs : outputs).push_back(variable);
    if (question.bound[variable]) operands.push_back(expressions_.suspend(row.values[variable]));
  }

  const bool is_resumable = has_memberships || row.next_condition < rule.statement->conditions.size();
  const Label retry = emitter_.new_label();
  emitter_.place(retry);
  emitter_.emit({.opcode = Opcode::Serve,
                 .target = state.number(),
                 .jump = fails,
                 .operands = std::move(operands),
                 .service = services::match(program_, question, inputs, outputs, is_resumable)});
  std::uint32_t next_result = 0;
  auto fetch = [&](Facts facts) {
    return emitter_.emit_value({.opcode = Opcode::Fetch, .number = next_result++}, std::move(facts));
  };
  const SortOrder& sorts = store_.signature().sorts();
  std::vector<Operand> found;
  for (int variable : outputs) {
    const SortId sort = rule.variables[variable].sort;
    found.push_back(
        fetch({SortSet::at_or_below(sorts, has_memberships ? sorts.error_sort(sorts.kind_of(sort)) : sort)}));
  }
  if (question.with_extension) {
    row.before = fetch({});
    row.after = fetch({});
  }
  for (std::size_t index = 0; index < outputs.size(); ++index) {
    const Operand value = expressions_.settle(found[index]);
    emitter_.expect_sort(value, rule.variables[outputs[index]].sort, retry);
    row.values[outputs[index]] = placeholder_for(row, outputs[index], value);
  }
  return retry;
}

void RuleCompiler::offer_matched_subterms(const Row& row) {
  if (row.passed.size() > most_subterms_offered) return;
  for (const Constraint& constraint : row.passed) {
    if (constraint.pattern == &row.rule->left || constraint.pattern->ground) continue;
    const Term term = store_.intern(constraint.pattern->instantiate(store_, row.values));
    if (!expressions_.is_ready(term)) emitter_.knowledge().as_written.emplace(term, constraint.subject);
  }
}

void RuleCompiler::check_condition(const Row& row, const Condition& condition, Label fails) {
  const Term left = expressions_.translate(condition.left, row.rule->variables, row.values);
  if (condition.form == Condition::Form::HasSort) {
    const Operand value = expressions_.reduce(left);
    if (emitter_.is_reachable()) emitter_.expect_sort(value, condition.sort, fails);
    return;
  }
  const Term right = expressions_.translate(condition.right, row.rule->variables, row.values);
  if (right.symbol() == store_.signature().data().true_symbol && !right.is_suspended()) {
    return expressions_.decide(left, {fails, fails, Operand()});
  }
  const Operand left_value = expressions_.reduce(left);
  const Operand right_value = expressions_.reduce(right);
  if (emitter_.is_reachable()) emitter_.expect_equal(left_value, right_value, fails);
}

void RuleCompiler::finish_row(Row row, Label fails) {
  bind_variables(row, fails);
  if (!emitter_.is_reachable() || match_idiom(row, fails)) return;
  if (!row.pending.empty()) fails = call_matcher(row, fails);
  offer_matched_subterms(row);
  row.passed.clear();

  const std::vector<Condition>& conditions = row.rule->statement->conditions;
  while (row.next_condition < conditions.size() && emitter_.is_reachable()) {
    const std::size_t index = row.next_condition++;
    if (conditions[index].form != Condition::Form::Match) {
      check_condition(row, conditions[index], fails);
      continue;
    }
    const Term term = expressions_.translate(conditions[index].right, row.rule->variables, row.values);
    row.pending.push_back(
        {emitter_.in_register(expressions_.reduce(term)), &row.rule->condition_patterns[index]});
    return dispatch({std::move(row)}, fails);
  }
  if (emitter_.is_reachable()) conclude_(row);
}

Term RuleCompiler::rewrite(ExpressionCompiler& expressions, const Row& row, SymbolId top) {
  Program& program = expressions.program();
  std::uint64_t* counter =
      program.counts_statements() ? &program.meter().applications_of(row.rule->number) : nullptr;
  if (top == no_symbol && counter == nullptr) {
    expressions.count_builtin();
  } else {
    const SymbolId busy = top == no_symbol ? row.rule->left.symbol : top;
    expressions.emitter().emit({.opcode = Opcode::Count, .number = busy, .counter = counter});
  }
  const Statement& statement = *row.rule->statement;
  return statement.is_membership() ? Term()
                                   : expressions.translate(statement.right, row.rule->variables, row.values);
}

}  // namespace lazuli
