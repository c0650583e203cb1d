// Matching modulo associativity: the arguments of the pattern take consecutive runs of the subject's leaves.

#include "engine/matching/matcher.h"
#include "engine/store/rope_builder.h"

namespace lazuli {

class ListMatch {
 public:
  ListMatch(Matcher& matcher, const Goal& list, Term subject, bool with_extension)
      : matcher_(matcher),
        store_(matcher.store_),
        goals_(list.goals),
        symbol_(list.pattern->symbol),
        identity_(store_.traits(symbol_).identity),
        builder_(store_, symbol_, !subject.is_suspended()),
        subject_(subject),
        size_(is_empty(subject) ? 0 : rope::weight(symbol_, subject)),
        with_extension_(with_extension && size_ > 2) {}

  bool run(Matcher::Rest rest) {
    if (!with_extension_ || absorbs(goals_.front())) return match_from(0, 0, rest);
    for (Matcher::Choice start(matcher_, 0); start.value() + 2 <= size_; start.advance()) {
      start_ = start.value();
      if (match_from(0, start_, rest)) return true;
    }
    return false;
  }

 private:
  // An identity on one side only is a leaf like any other where it has not vanished.
  bool is_empty(Term term) const {
    if (!identity_ || !store_.equal(term, identity_)) return false;
    const Attributes& attributes = store_.signature().symbol(symbol_).attributes;
    return attributes.left_identity && attributes.right_identity;
  }

  // A variable at either end that could take all of the subject leaves nothing for an extension to add.
  bool absorbs(const Goal& goal) const {
    return goal.is_unobserved && goal.may_be_many && !subject_.is_unsettled() &&
           matcher_.admits(goal.pattern->variable, subject_);
  }

  Term part(std::int64_t from, std::int64_t length) {
    if (length == 1) return rope::at(symbol_, subject_, from);
    return length == 0 ? identity_ : builder_.slice(subject_, from, from + length);
  }

  bool finish(std::int64_t end, Matcher::Rest rest) {
    if (!with_extension_) return end == size_ && rest();
    if (end - start_ < 2) return false;
    matcher_.extension_ = {builder_.slice(subject_, 0, start_), builder_.slice(subject_, end, size_)};
    return rest();
  }

  bool match_from(std::size_t index, std::int64_t from, Matcher::Rest rest) {
    if (index == goals_.size()) return finish(from, rest);
    const Goal& goal = goals_[index];
    const std::int64_t room = size_ - from - goal.leaves_needed_after;
    const std::int64_t least = goal.may_be_empty ? 0 : 1;
    const std::int64_t most = goal.may_be_many ? room : std::min<std::int64_t>(room, 1);
    auto attempt = [&](std::int64_t length) {
      return length >= least && length <= most && match_run(index, from, length, rest);
    };

    if (goal.is_single()) return attempt(1);
    if (const Term known = matcher_.known_value(*goal.pattern)) {
      const bool vanishes = goal.may_be_empty && store_.equal(known, identity_);
      return attempt(vanishes ? 0 : rope::weight(symbol_, known));
    }
    const bool is_last = index + 1 == goals_.size();
    if (goal.is_last_flexible && (!with_extension_ || (is_last && absorbs(goal)))) return attempt(room);
    for (Matcher::Choice step(matcher_, 0); least + step.value() <= most; step.advance()) {
      if (attempt(is_last ? most - step.value() : least + step.value())) return true;
    }
    return false;
  }

  bool match_run(std::size_t index, std::int64_t from, std::int64_t length, Matcher::Rest rest) {
    const Goal& goal = goals_[index];
    if (goal.is_linear && length > 1) {
      // Nothing else needs its value, so cut the run out only when the other arguments have matched.
      return match_from(index + 1, from + length,
                        [&] { return matcher_.match(goal, part(from, length), rest); });
    }
    return matcher_.match(goal, part(from, length),
                          [&] { return match_from(index + 1, from + length, rest); });
  }

  Matcher& matcher_;
  Store& store_;
  const std::vector<Goal>& goals_;
  SymbolId symbol_;
  Term identity_;
  RopeBuilder builder_;
  Term subject_;
  std::int64_t size_;
  bool with_extension_;
  std::int64_t start_ = 0;
};

bool Matcher::match_list(const Goal& goal, Term subject, bool with_extension, Rest rest) {
  if (!goal.pattern->may_collapse && subject.symbol() != goal.pattern->symbol) return false;
  return ListMatch(*this, goal, subject, with_extension).run(rest);
}

}  // namespace lazuli
