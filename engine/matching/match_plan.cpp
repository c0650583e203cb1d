#include "engine/matching/match_plan.h"

#include <algorithm>

namespace lazuli {
namespace {

class Planner {
 public:
  Planner(Store& store, const MatchQuestion& question)
      : store_(store),
        sorts_(store.signature().sorts()),
        question_(question),
        bound_(question.bound),
        occurrences_(question.variables->size()) {
    for (const Pattern* pattern : question.patterns) pattern->count_variables(occurrences_);
  }

  std::vector<Goal> plan() {
    std::vector<Goal> goals;
    for (const Pattern* pattern : question_.patterns) goals.push_back(goal_for(*pattern, goals.size()));
    put_simple_first(goals);
    return goals;
  }

 private:
  Goal goal_for(const Pattern& pattern, std::size_t position) const {
    Goal goal{&pattern, static_cast<int>(position)};
    if (pattern.is_variable()) {
      goal.is_linear = occurrences_[pattern.variable] == 1 && !question_.bound[pattern.variable];
      goal.is_unobserved = goal.is_linear && !question_.observed[pattern.variable];
    }
    return goal;
  }

  void expand(Goal& goal) {
    const Pattern& pattern = *goal.pattern;
    if (pattern.is_variable()) bound_[pattern.variable] = true;
    for (const Pattern& argument : pattern.arguments)
      goal.goals.push_back(goal_for(argument, goal.goals.size()));
    if (pattern.theory == Theory::List) {
      plan_list(goal);
    } else if (pattern.theory == Theory::Bag) {
      plan_bag(goal);
    } else {
      put_simple_first(goal.goals);
    }
  }

  static bool has_choices(const Pattern& pattern) {
    if (pattern.ground || pattern.is_variable()) return false;
    return pattern.theory != Theory::Free ||
           std::any_of(pattern.arguments.begin(), pattern.arguments.end(), has_choices);
  }

  // What matches in one way only binds variables that turn the others' searches into look-ups.
  void put_simple_first(std::vector<Goal>& goals) {
    std::stable_partition(goals.begin(), goals.end(),
                          [](const Goal& goal) { return !has_choices(*goal.pattern); });
    for (Goal& goal : goals) expand(goal);
  }

  void describe_argument(Goal& goal, SymbolId symbol) {
    const Pattern& pattern = *goal.pattern;
    const SymbolTraits& traits = store_.traits(symbol);
    const SortId kind_sort = sorts_.error_sort(store_.signature().symbol(symbol).range);
    goal.may_be_empty = pattern.may_match_identity(store_, *question_.variables, traits.identity);
    goal.may_be_many = pattern.may_collapse;
    goal.element_sorts = SortSet::at_or_below(sorts_, kind_sort);
    if (!pattern.is_variable()) return;

    const SortId sort = (*question_.variables)[pattern.variable].sort;
    if (sort == kind_sort || (traits.has_memberships && store_.statements().may_lower_to(sort))) {
      goal.may_be_many = true;
      return;
    }
    goal.element_sorts = SortSet::at_or_below(sorts_, sort);
    for (const Declaration& declaration : store_.signature().symbol(symbol).declarations) {
      if (!sorts_.is_subsort(declaration.range, sort)) continue;
      goal.may_be_many = true;
      for (SortId side : declaration.domain) {
        for (SortId element : SortSet::at_or_below(sorts_, side).members()) goal.element_sorts.add(element);
      }
    }
  }

  void plan_list(Goal& list) {
    const SymbolId symbol = list.pattern->symbol;
    const Attributes& attributes = store_.signature().symbol(symbol).attributes;
    if (list.goals.empty()) return;
    for (Goal& goal : list.goals) {
      describe_argument(goal, symbol);
      expand(goal);
    }
    if (!attributes.right_identity) list.goals.back().may_be_empty = false;
    if (!attributes.left_identity) list.goals.front().may_be_empty = false;
    int needed = 0;
    bool rigid = true;
    for (auto goal = list.goals.rbegin(); goal != list.goals.rend(); ++goal) {
      goal->leaves_needed_after = needed;
      goal->is_last_flexible = rigid;
      needed += goal->may_be_empty ? 0 : 1;
      rigid = rigid && goal->is_single();
    }
  }

  // Look-ups come first, then searches for one leaf, and last what shares out the rest.
  int cost_of(const Goal& goal) const {
    const Pattern& pattern = *goal.pattern;
    if (pattern.ground || (pattern.is_variable() && bound_[pattern.variable])) return 0;
    if (goal.is_single()) {
      if (pattern.is_variable()) return 3;
      const Pattern* key = &pattern;
      while (key->theory == Theory::Free && !key->ground) key = &key->arguments.front();
      return key->ground || (key->is_variable() && bound_[key->variable]) ? 1 : 2;
    }
    if (!goal.may_be_many) return 4;
    if (!pattern.is_variable()) return 5;
    return goal.multiplicity > 1 ? 6 : goal.is_unobserved ? 8 : 7;
  }

  void plan_bag(Goal& bag) {
    std::vector<Goal> waiting;
    for (Goal& goal : bag.goals) {
      describe_argument(goal, bag.pattern->symbol);
      const bool repeats = !waiting.empty() && goal.may_be_many && goal.pattern->is_variable() &&
                           waiting.back().pattern->variable == goal.pattern->variable;
      if (repeats) {
        ++waiting.back().multiplicity;
      } else {
        waiting.push_back(std::move(goal));
      }
    }
    bag.goals.clear();
    while (!waiting.empty()) {
      auto cheapest =
          std::min_element(waiting.begin(), waiting.end(),
                           [&](const Goal& one, const Goal& other) { return cost_of(one) < cost_of(other); });
      bag.goals.push_back(std::move(*cheapest));
      waiting.erase(cheapest);
      expand(bag.goals.back());
    }
  }

  Store& store_;
  const SortOrder& sorts_;
  const MatchQuestion& question_;
  std::vector<bool> bound_;
  std::vector<int> occurrences_;
};

}  // namespace

std::vector<Goal> plan_match(Store& store, const MatchQuestion& question) {
  return Planner(store, question).plan();
}

}  // namespace lazuli
