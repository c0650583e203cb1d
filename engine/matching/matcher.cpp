#include "engine/matching/matcher.h"

#include <absl/container/inlined_vector.h>

#include <array>
#include <utility>

#include "engine/store/integers.h"

namespace lazuli {

Matcher::Matcher(Store& store, const MatchQuestion& question)
    : store_(store),
      goals_(plan_match(store, question)),
      with_extension_(question.with_extension),
      values_(question.variables->size()) {
  for (int variable = 0; variable < question.variables->size(); ++variable) {
    if (!question.bound[variable]) unbound_.push_back(variable);
    admitted_.push_back(
        SortSet::at_or_below(store.signature().sorts(), (*question.variables)[variable].sort));
  }
}

bool Matcher::find_first(std::span<const Term> subjects, Term newcomer) {
  replaying_ = false;
  trail_.clear();
  return search(subjects, newcomer);
}

bool Matcher::find_next(std::span<const Term> subjects, Term newcomer) {
  replaying_ = true;
  return search(subjects, newcomer);
}

bool Matcher::search(std::span<const Term> subjects, Term newcomer) {
  for (int variable : unbound_) values_[variable] = Term();
  extension_ = {};
  newcomer_ = newcomer;
  depth_ = 0;
  // The end of a replay is the match that was found before.
  auto accept = [&] {
    trail_.resize(depth_);
    return !std::exchange(replaying_, false);
  };
  const Pattern& first = *goals_.front().pattern;
  if (with_extension_ && !first.arguments.empty())
    return match_operator(goals_.front(), subjects[0], true, accept);
  return match_each(goals_, subjects.data(), accept);
}

bool Matcher::match(const Goal& goal, Term subject, Rest rest) {
  const Pattern& pattern = *goal.pattern;
  if (const Term known = known_value(pattern)) return store_.equal(known, subject) && rest();
  if (!pattern.is_variable()) return match_operator(goal, subject, false, rest);
  if (!admits(pattern.variable, subject)) return false;
  values_[pattern.variable] = subject;
  if (rest()) return true;
  values_[pattern.variable] = Term();
  return false;
}

bool Matcher::match_operator(const Goal& goal, Term subject, bool with_extension, Rest rest) {
  switch (goal.pattern->theory) {
    case Theory::Binary: return match_binary(goal, subject, rest);
    case Theory::Iterated: return match_iterated(goal, subject, with_extension, rest);
    case Theory::List: return match_list(goal, subject, with_extension, rest);
    case Theory::Bag: return match_bag(goal, subject, with_extension, rest);
    default: return match_free(goal, subject, rest);
  }
}

bool Matcher::match_each(std::span<const Goal> goals, const Term* subjects, Rest rest) {
  if (goals.empty()) return rest();
  const Term subject = subjects[goals.front().position];
  if (goals.size() == 1) return match(goals.front(), subject, rest);
  return match(goals.front(), subject, [&] { return match_each(goals.subspan(1), subjects, rest); });
}

bool Matcher::match_free(const Goal& goal, Term subject, Rest rest) {
  const SymbolId symbol = goal.pattern->symbol;
  if (subject.symbol() == symbol) return match_each(goal.goals, subject.node()->fields(), rest);
  if (symbol != store_.signature().data().minus || subject.symbol() != integer_symbol ||
      sign_of(subject) >= 0) {
    return false;
  }
  return match(goal.goals.front(), as_integer(store_, subtract_counts(store_, Term::small(0), subject)),
               rest);
}

bool Matcher::match_binary(const Goal& goal, Term subject, Rest rest) {
  const SymbolId symbol = goal.pattern->symbol;
  const Attributes& attributes = store_.signature().symbol(symbol).attributes;
  const Term identity = store_.traits(symbol).identity;
  const bool is_identity = identity && store_.equal(subject, identity);

  // The distinct pairs of arguments that make up the subject.
  absl::InlinedVector<std::array<Term, 2>, 5> pairs;
  if (subject.symbol() == symbol) {
    pairs.push_back({subject.argument(0), subject.argument(1)});
    if (attributes.commutative && !store_.equal(subject.argument(0), subject.argument(1))) {
      pairs.push_back({subject.argument(1), subject.argument(0)});
    }
  }
  if (is_identity || attributes.idempotent) pairs.push_back({subject, subject});
  if (identity && !is_identity && attributes.left_identity) pairs.push_back({identity, subject});
  if (identity && !is_identity && attributes.right_identity) pairs.push_back({subject, identity});

  for (Choice pair(*this, 0); pair.value() < std::ssize(pairs); pair.advance()) {
    if (match_each(goal.goals, pairs[pair.value()].data(), rest)) return true;
  }
  return false;
}

bool Matcher::match_iterated(const Goal& goal, Term subject, bool with_extension, Rest rest) {
  const Pattern& pattern = *goal.pattern;
  const bool is_number =
      pattern.symbol == store_.signature().data().successor && subject.symbol() == integer_symbol;
  if (!is_number && subject.symbol() != pattern.symbol) return false;
  const Term base = is_number ? store_.integer(0) : subject.argument(0);
  const Term surplus = subtract_counts(store_, is_number ? subject : subject.argument(1), pattern.count);
  if (sign_of(surplus) < 0) return false;

  // `outside` of the surplus applications stay around the match, and the argument gets the others.
  auto match_inside = [&](Term outside) {
    const Term inside = store_.apply(pattern.symbol, {base, subtract_counts(store_, surplus, outside)});
    if (inside != base && inside.is_node() && !subject.is_suspended())
      inside.node()->flags &= ~Node::suspended;
    if (with_extension) extension_.before = outside == Term::small(0) ? Term() : outside;
    return match(goal.goals.front(), inside, rest);
  };
  if (!with_extension) return match_inside(Term::small(0));
  const Pattern& argument = pattern.arguments.front();
  if (!argument.is_variable() && !argument.may_collapse) return match_inside(surplus);
  const std::int64_t most = surplus.is_small() ? surplus.small_value() : Term::max_small;
  for (Choice outside(*this, 0); outside.value() <= most; outside.advance()) {
    if (match_inside(Term::small(outside.value()))) return true;
  }
  return false;
}

}  // namespace lazuli
