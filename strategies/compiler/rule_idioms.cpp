// Direct code for the common patterns with axioms: `E L`, `L E`, `E ; S` and `K |-> V, M`. A service finds
// the leaves, and the automaton tests them. What the other variable takes is built only where it is used.

#include <algorithm>

#include "engine/matching/match_plan.h"
#include "strategies/compiler/rope_services.h"
#include "strategies/compiler/rule_compiler.h"

namespace lazuli {
namespace {

bool is_known(const Row& row, const Pattern& pattern) {
  return pattern.ground || (pattern.is_variable() && row.values[pattern.variable]);
}

// The arguments of the pattern if all take one leaf, but for at most one variable that takes any number.
std::optional<std::vector<Goal>> simple_goals(Store& store, const Row& row, const Pattern& pattern) {
  if (pattern.theory != Theory::List && pattern.theory != Theory::Bag) return std::nullopt;
  const Attributes& attributes = store.signature().symbol(pattern.symbol).attributes;
  if (attributes.left_identity != attributes.right_identity) return std::nullopt;
  MatchQuestion question{{&pattern}, &row.rule->variables};
  for (Term value : row.values) question.bound.push_back(static_cast<bool>(value));
  question.observed.assign(row.values.size(), true);
  std::vector<Goal> goals = std::move(plan_match(store, question).front().goals);
  const auto others = std::ranges::count(goals, false, &Goal::is_single);
  const auto collectors =
      std::ranges::count_if(goals, [](const Goal& each) { return each.may_be_many && each.is_linear; });
  if (goals.empty() || others > 1 || others != collectors) return std::nullopt;
  return goals;
}

services::Collector collector_of(const Row& row, const Goal& goal) {
  return {row.rule->variables[goal.pattern->variable].sort, goal.may_be_empty};
}

// Nothing where the Matcher would search by more than this key can say.
std::optional<services::LeafKey> key_of(Store& store, const Row& row, const Pattern& leaf,
                                        std::vector<const Pattern*>& parts) {
  if (is_known(row, leaf)) {
    parts = {&leaf};
    return services::LeafKey{true};
  }
  if (leaf.is_variable()) return services::LeafKey{};
  if (leaf.theory != Theory::Free || leaf.symbol == store.signature().data().minus) return std::nullopt;
  for (const Pattern& argument : leaf.arguments) {
    if (!is_known(row, argument)) {
      if (!argument.is_variable()) return std::nullopt;
      break;
    }
    parts.push_back(&argument);
  }
  return services::LeafKey{false, leaf.symbol};
}

}  // namespace

Facts RuleCompiler::facts_of_part(const Constraint& whole) {
  const SymbolId symbol = whole.pattern->symbol;
  const SymbolTraits& traits = store_.traits(symbol);
  return expressions_.any_result(symbol, emitter_.facts_of(whole.subject).is_normal && traits.evaluated[0] &&
                                             !(traits.identity && traits.identity.is_suspended()));
}

void RuleCompiler::bind_collector(Row& row, const Constraint& whole, const Goal& goal, Service service,
                                  std::vector<Operand> operands) {
  const int variable = goal.pattern->variable;
  Facts facts = facts_of_part(whole);
  facts.sorts.intersect(SortSet::at_or_below(store_.signature().sorts(), row.rule->variables[variable].sort));
  row.values[variable] = expressions_.defer(std::move(service), std::move(operands), std::move(facts),
                                            store_.signature().symbol(whole.pattern->symbol).range);
}

void RuleCompiler::take_list_ends(Row& row, const Constraint& list, std::span<const Goal> goals,
                                  Label fails) {
  const SymbolId symbol = list.pattern->symbol;
  const auto middle = std::ranges::find(goals, false, &Goal::is_single);
  const bool has_middle = middle != goals.end();
  const auto front = static_cast<int>(middle - goals.begin());
  const int back = has_middle ? static_cast<int>(goals.size()) - front - 1 : 0;
  const auto collector = has_middle ? std::optional(collector_of(row, *middle)) : std::nullopt;
  emitter_.serve(services::list_ends(program_, symbol, front, back, collector), {list.subject}, {}, fails);
  std::uint32_t result = 0;
  for (const Goal& goal : goals) {
    if (!goal.is_single()) continue;
    row.pending.push_back(
        {emitter_.emit_value({.opcode = Opcode::Fetch, .number = result++}, facts_of_part(list)),
         goal.pattern});
  }
  if (has_middle)
    bind_collector(row, list, *middle, services::list_middle(program_, symbol, front, back), {list.subject});
}

// Returns the label at which to try the next leaf, or nothing if the Matcher must do.
std::optional<Label> RuleCompiler::take_bag_leaf(Row& row, const Constraint& bag, std::span<const Goal> goals,
                                                 Label fails) {
  if (goals.size() != 2 || !goals[0].is_single() || goals[1].is_single()) return std::nullopt;
  std::vector<const Pattern*> parts;
  const std::optional<services::LeafKey> key = key_of(store_, row, *goals[0].pattern, parts);
  // Another pattern may yet supply a key.
  if (!key || (parts.empty() && row.pending.size() > 1)) return std::nullopt;

  std::vector<Operand> operands = {Operand(), bag.subject};
  for (const Pattern* part : parts)
    operands.push_back(part->ground ? Operand::constant(part->ground)
                                    : expressions_.suspend(row.values[part->variable]));
  const Operand position = operands[0] = emitter_.in_register(Operand());
  const SymbolId symbol = bag.pattern->symbol;
  const Label retry = emitter_.new_label();
  emitter_.place(retry);
  emitter_.emit({.opcode = Opcode::Serve,
                 .target = position.number(),
                 .jump = fails,
                 .operands = std::move(operands),
                 .service = services::find_leaf(program_, symbol, *key, collector_of(row, goals[1]))});
  bind_collector(row, bag, goals[1], services::without_leaf(program_, symbol), {bag.subject, position});
  if (key->is_whole) return fails;
  row.pending.push_back(
      {emitter_.emit_value({.opcode = Opcode::Fetch, .number = 0}, facts_of_part(bag)), goals[0].pattern});
  return retry;
}

// False, with nothing emitted, if no pattern of the row is one of these.
bool RuleCompiler::match_idiom(Row& row, Label fails) {
  if (store_.statements().has_memberships() || (row.extends && row.next_condition == 0)) return false;
  for (std::size_t index = 0; index < row.pending.size(); ++index) {
    const Constraint constraint = row.pending[index];
    const std::optional<std::vector<Goal>> goals = simple_goals(store_, row, *constraint.pattern);
    if (!goals) continue;
    if (constraint.pattern->theory == Theory::List) {
      take_list_ends(row, constraint, *goals, fails);
    } else if (const std::optional<Label> retry = take_bag_leaf(row, constraint, *goals, fails)) {
      fails = *retry;
    } else {
      continue;
    }
    row.pending.erase(row.pending.begin() + static_cast<std::ptrdiff_t>(index));
    row.passed.push_back(constraint);
    dispatch({std::move(row)}, fails);
    return true;
  }
  return false;
}

}  // namespace lazuli
