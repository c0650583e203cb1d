#include "strategies/solver.h"

#include <algorithm>

namespace lazuli {

Solver::Solver(Store& store, Backend& backend, const Rule& rule, Observer* observer)
    : store_(store),
      backend_(backend),
      rule_(rule),
      observer_(observer),
      subject_(store, Term()),
      values_(rule.variables.size(), Root(store, Term())),
      before_(store, Term()),
      after_(store, Term()) {}

bool Solver::solve(Term subject, bool with_extension, Accept accept) {
  subject_.set(subject);
  return match(rule_.left, subject, with_extension, 0, accept);
}

Term Solver::instantiate(const Expression& expression) {
  return store_.build(expression, [&](const std::string& name, SortId sort) {
    const int variable = rule_.variables.find(name, sort);
    // A `match` command's condition may have variables of the subject, which stand for themselves.
    return variable < rule_.variables.size() && value_of(variable) ? value_of(variable)
                                                                   : store_.variable(name, sort);
  });
}

Term Solver::result() {
  const Term right = instantiate(rule_.statement->right);
  const auto [before, after] = extension();
  if (!before && !after) return right;
  if (rule_.left.theory == Theory::Iterated) return store_.apply(rule_.left.symbol, {right, before});
  return store_.apply(rule_.left.symbol, {before, right, after});
}

bool Solver::conclude(bool holds, Term left, Term right) {
  if (observer_ != nullptr) observer_->end_condition(holds, left, right);
  return holds;
}

bool Solver::have_their_sorts(std::span<const int> variables) {
  return std::all_of(variables.begin(), variables.end(), [&](int variable) {
    values_[variable].set(backend_.settle(value_of(variable)));
    return store_.signature().sorts().is_subsort(store_.sort_of(value_of(variable)),
                                                 rule_.variables[variable].sort);
  });
}

bool Solver::match(const Pattern& pattern, Term subject_term, bool with_extension, std::size_t next_condition,
                   Accept accept) {
  const int count = rule_.variables.size();
  MatchQuestion question{
      {&pattern},
      &rule_.variables,
      std::vector<bool>(count),
      observes_all_ ? std::vector<bool>(count, true) : rule_.variables_in_conditions(next_condition),
      with_extension};
  std::vector<int> occurrences(count);
  pattern.count_variables(occurrences);
  std::vector<int> fresh;
  for (int variable = 0; variable < count; ++variable) {
    question.bound[variable] = static_cast<bool>(value_of(variable));
    if (!question.bound[variable] && occurrences[variable] > 0) fresh.push_back(variable);
  }

  Matcher matcher(store_, question);
  const Root subject(store_, subject_term);
  bool is_open_condition = next_condition > 0;  // A `:=`, until its first match.
  for (bool is_first = true;; is_first = false) {
    for (int variable : fresh) values_[variable].set(Term());
    for (int variable = 0; variable < count; ++variable) matcher.values()[variable] = value_of(variable);
    const std::array subjects = {subject.get()};
    if (!(is_first ? matcher.find_first(subjects) : matcher.find_next(subjects)))
      return is_open_condition && conclude(false, {}, subject.get());
    for (int variable : fresh) values_[variable].set(matcher.values()[variable]);
    if (with_extension) {
      before_.set(matcher.extension().before);
      after_.set(matcher.extension().after);
    }
    if (!have_their_sorts(fresh)) continue;
    if (std::exchange(is_open_condition, false)) conclude(true, {}, subject.get());
    if (check_conditions(next_condition, accept)) return true;
  }
}

bool Solver::check_conditions(std::size_t first, Accept accept) {
  const std::vector<Condition>& conditions = rule_.statement->conditions;
  for (std::size_t index = first; index < conditions.size(); ++index) {
    const Condition& condition = conditions[index];
    if (observer_ != nullptr) observer_->begin_condition(*this, index);
    if (condition.form == Condition::Form::Match) {
      const Term subject = backend_.reduce(instantiate(condition.right));
      return match(rule_.condition_patterns[index], subject, false, index + 1, accept);
    }
    const Root left(store_, backend_.reduce(instantiate(condition.left)));
    if (condition.form == Condition::Form::HasSort) {
      const SortId sort = store_.sort_of(left.get());
      if (!conclude(store_.signature().sorts().is_subsort(sort, condition.sort), left.get(), {}))
        return false;
      continue;
    }
    const Term right = backend_.reduce(instantiate(condition.right));
    if (!conclude(store_.equal(left.get(), right), left.get(), right)) return false;
  }
  return accept();
}

}  // namespace lazuli
