// Matching modulo associativity and commutativity. The subject's leaves are sorted, so an argument whose
// value or leading key is known finds its leaf by binary search.

#include <algorithm>
#include <forward_list>

#include "engine/matching/leaf_index.h"
#include "engine/matching/matcher.h"
#include "engine/store/rope_builder.h"

namespace lazuli {

class BagMatch {
 public:
  BagMatch(Matcher& matcher, const Goal& bag, Term subject, bool with_extension)
      : matcher_(matcher),
        store_(matcher.store_),
        goals_(bag.goals),
        symbol_(bag.pattern->symbol),
        identity_(store_.traits(symbol_).identity),
        builder_(store_, symbol_, !subject.is_suspended()),
        pool_(leaves_of(subject)),
        whole_pool_(pool_),
        size_(rope::size(symbol_, pool_)),
        with_extension_(with_extension && size_ > 2) {}

  bool run(Matcher::Rest rest) {
    const Term newcomer = with_extension_ ? matcher_.newcomer_ : Term();
    if (!newcomer ||
        !std::all_of(goals_.begin(), goals_.end(), [](auto& goal) { return goal.is_single(); })) {
      return match_from(0, rest);
    }
    return take_value(newcomer, 1, [&] {
      for (Matcher::Choice taker(matcher_, 0); taker.value() < std::ssize(goals_); taker.advance()) {
        served_ = static_cast<std::size_t>(taker.value());
        if (matcher_.match(goals_[served_], newcomer, [&] { return match_from(0, rest); })) return true;
      }
      return false;
    });
  }

 private:
  // Equal leaves, of which a variable takes between `least` and `most`, once for each of its occurrences.
  struct Share {
    Term leaf;
    std::int64_t available;
    std::int64_t least = 0;
    std::int64_t most = 0;
  };

  Term leaves_of(Term term) const { return identity_ && store_.equal(term, identity_) ? Term() : term; }
  std::int64_t remaining() const { return rope::size(symbol_, pool_) - std::ssize(taken_); }
  bool is_taken(std::int64_t index) const {
    return std::find(taken_.begin(), taken_.end(), index) != taken_.end();
  }

  Term remainder() {
    auto descending = taken_;
    std::sort(descending.begin(), descending.end(), std::greater<>());
    Term rest = pool_;
    for (std::int64_t index : descending) rest = builder_.erase(rest, index);
    return rest;
  }

  bool with_pool(Term pool, Matcher::Rest rest) {
    const auto taken = taken_;
    taken_.clear();
    std::swap(pool, pool_);
    if (rest()) return true;
    pool_ = pool;
    taken_ = taken;
    return false;
  }

  bool with_taken(std::int64_t index, Matcher::Rest rest) {
    taken_.push_back(index);
    if (rest()) return true;
    taken_.pop_back();
    return false;
  }

  bool match_from(std::size_t index, Matcher::Rest rest) {
    if (index == served_) ++index;
    if (index == goals_.size()) return finish(rest);
    const Goal& goal = goals_[index];
    auto next = [&] { return match_from(index + 1, rest); };
    if (const Term known = matcher_.known_value(*goal.pattern))
      return take_value(known, goal.multiplicity, next);
    if (goal.is_single()) return take_leaf(goal, next);
    if (!goal.may_be_many) {
      Matcher::Choice is_empty(matcher_, 0);
      if (is_empty.value() == 0 && take_leaf(goal, next)) return true;
      if (is_empty.value() == 0) is_empty.advance();
      return matcher_.match(goal, identity_, next);
    }
    return take_part(index, next);
  }

  bool finish(Matcher::Rest rest) {
    if (!with_extension_) return remaining() == 0 && rest();
    if (size_ - remaining() < 2) return false;
    matcher_.extension_.before = remainder();
    return rest();
  }

  std::int64_t first_not_below(Term pool, Term leaf) {
    return rope::partition_point(symbol_, pool, [&](Term each) { return store_.compare(each, leaf) < 0; });
  }
  bool holds_at(Term pool, std::int64_t index, Term leaf) {
    return index < rope::size(symbol_, pool) && store_.equal(rope::at(symbol_, pool, index), leaf);
  }

  bool take_value(Term value, int times, Matcher::Rest rest) {
    value = leaves_of(value);
    const std::int64_t wanted = rope::size(symbol_, value) * times;
    if (wanted == 0) return rest();
    if (wanted > remaining()) return false;
    if (wanted == 1) {
      std::int64_t index = first_not_below(pool_, value);
      while (is_taken(index)) ++index;
      return holds_at(pool_, index, value) && with_taken(index, rest);
    }
    Term pool = remainder();
    for (rope::Cursor cursor(symbol_, value); !cursor.done();) {
      const Term leaf = cursor.next();
      const std::int64_t index = first_not_below(pool, leaf);
      if (!holds_at(pool, index + times - 1, leaf)) return false;
      for (int i = 0; i < times; ++i) pool = builder_.erase(pool, index);
    }
    return with_pool(pool, rest);
  }

  // Where a leaf stands relative to all that the pattern could match. `is_exact` stays set if that is one
  // term.
  int compare_with(Term leaf, const Pattern& pattern, bool& is_exact) {
    if (const Term known = matcher_.known_value(pattern)) return store_.compare(leaf, known);
    const DataSyntax& data = store_.signature().data();
    is_exact = !pattern.is_variable() && !pattern.may_collapse && pattern.symbol != data.successor &&
               pattern.symbol != data.minus;
    if (!is_exact) return 0;
    if (leaf.symbol() != pattern.symbol)
      return store_.rank_of(leaf) < store_.rank_of_operator(pattern.symbol) ? -1 : 1;
    is_exact = pattern.theory == Theory::Free;
    for (int i = 0; is_exact && i < std::ssize(pattern.arguments); ++i) {
      if (const int order = compare_with(leaf.argument(i), pattern.arguments[i], is_exact)) return order;
    }
    return 0;
  }

  bool take_leaf(const Goal& goal, Matcher::Rest rest) {
    if (const LeafIndex* index = index_for(goal)) return take_indexed_leaf(goal, *index, rest);
    auto place_of = [&](Term leaf) {
      bool is_exact = true;
      return compare_with(leaf, *goal.pattern, is_exact);
    };
    const bool is_keyed = !goal.pattern->is_variable();
    const Term pool = pool_;
    const std::int64_t first =
        is_keyed ? rope::partition_point(symbol_, pool, [&](Term leaf) { return place_of(leaf) < 0; }) : 0;
    Term tried;
    for (Matcher::Choice index(matcher_, first); index.value() < rope::size(symbol_, pool);
         ++leaves_scanned_) {
      const Term leaf = rope::at(symbol_, pool, index.value());
      if (is_keyed && place_of(leaf) != 0) break;
      if (tried && store_.equal(leaf, tried)) {
        index.skip_to(
            rope::partition_point(symbol_, pool, [&](Term each) { return store_.compare(each, leaf) <= 0; }));
        continue;
      }
      if (!is_taken(index.value())) {
        if (matcher_.match(goal, leaf, [&] { return with_taken(index.value(), rest); })) return true;
        tried = leaf;
      }
      index.advance();
    }
    return false;
  }

  // Once the same leaves have been scanned a few times over, as for `<C | M> + <D | M>`, an index pays.
  const LeafIndex* index_for(const Goal& goal) {
    if (leaves_scanned_ < 16 + 2 * size_ || !pool_ || pool_ != whole_pool_) return nullptr;
    auto found =
        std::find_if(indexes_.begin(), indexes_.end(), [&](auto& each) { return each.first == &goal; });
    if (found == indexes_.end()) {
      indexes_.emplace_front(&goal, LeafIndex(store_, symbol_, pool_, *goal.pattern, matcher_.values()));
      found = indexes_.begin();
    }
    return found->second.has_key(matcher_.values()) ? &found->second : nullptr;
  }

  // Its choices are positions, as take_leaf's are, so a replay may use either.
  bool take_indexed_leaf(const Goal& goal, const LeafIndex& index, Matcher::Rest rest) {
    Matcher::Choice position(matcher_, 0);
    Term tried;
    for (const LeafIndex::Entry& entry : index.candidates(matcher_.values())) {
      if (is_taken(entry.position) || (tried && store_.equal(entry.leaf, tried))) continue;
      tried = entry.leaf;
      if (entry.position < position.value()) continue;
      if (entry.position > position.value()) position.skip_to(entry.position);
      if (matcher_.match(goal, entry.leaf, [&] { return with_taken(entry.position, rest); })) return true;
    }
    return false;
  }

  // Gives a goal `part` (no term for the identity), and goes on with `pool`.
  bool give(const Goal& goal, Term part, Term pool, Matcher::Rest rest) {
    if (!part && !goal.may_be_empty) return false;
    return matcher_.match(goal, part ? part : identity_, [&] { return with_pool(pool, rest); });
  }

  // The first guess is cheap and usually right: the last goal takes everything, and another as little as it
  // can.
  bool take_part(std::size_t index, Matcher::Rest rest) {
    const Goal& goal = goals_[index];
    const bool is_last = index + 1 == goals_.size();
    const Term pool = remainder();
    const std::int64_t size = rope::size(symbol_, pool);
    if (goal.multiplicity > 1) return share_out(index, pool, std::nullopt, rest);
    if (is_last && !with_extension_) return give(goal, pool, Term(), rest);

    const std::int64_t guessed = is_last ? size : std::min<std::int64_t>(size, goal.may_be_empty ? 0 : 1);
    const Term guess = builder_.slice(pool, 0, guessed);
    Matcher::Choice is_wrong(matcher_, 0);
    if (is_wrong.value() == 0) {
      if (give(goal, guess, builder_.slice(pool, guessed, size), rest)) return true;
      is_wrong.advance();
    }
    const bool was_as_good_as_any = is_last && goal.is_unobserved && guess && !guess.is_unsettled() &&
                                    matcher_.admits(goal.pattern->variable, guess);
    return !was_as_good_as_any && share_out(index, pool, guess, rest);
  }

  bool may_hold(const Goal& goal, Term leaf) const {
    return leaf.is_unsettled() || goal.element_sorts.contains(store_.sort_of(leaf));
  }

  // Nothing if some leaf has no taker.
  std::optional<std::vector<Share>> shares_for(std::size_t index, Term pool) {
    std::vector<Share> shares;
    for (rope::Cursor cursor(symbol_, pool); !cursor.done();) {
      const Term leaf = cursor.next();
      if (shares.empty() || !store_.equal(shares.back().leaf, leaf)) shares.push_back({leaf, 0});
      ++shares.back().available;
    }
    const Goal& goal = goals_[index];
    for (Share& share : shares) {
      share.most = may_hold(goal, share.leaf) ? share.available / goal.multiplicity : 0;
      auto holds_it = [&](const Goal& later) { return may_hold(later, share.leaf); };
      if (with_extension_ || std::any_of(goals_.begin() + index + 1, goals_.end(), holds_it)) continue;
      if (share.most * goal.multiplicity != share.available) return std::nullopt;
      share.least = share.most;
    }
    return shares;
  }

  // Tries every part but `already_tried`. A choice's digits say how much of each share is taken.
  bool share_out(std::size_t index, Term pool, std::optional<Term> already_tried, Matcher::Rest rest) {
    const Goal& goal = goals_[index];
    const auto shares = shares_for(index, pool);
    if (!shares) return false;
    const bool largest_first = index + 1 == goals_.size() || goal.multiplicity > 1;
    std::vector<Term> given;
    std::vector<Term> kept;
    for (Matcher::Choice choice(matcher_, 0);; choice.advance()) {
      given.clear();
      kept.clear();
      std::int64_t digits = choice.value();
      for (const Share& share : *shares) {
        const std::int64_t digit = digits % (share.most - share.least + 1);
        digits /= share.most - share.least + 1;
        const std::int64_t count = largest_first ? share.most - digit : share.least + digit;
        given.insert(given.end(), count, share.leaf);
        kept.insert(kept.end(), share.available - count * goal.multiplicity, share.leaf);
      }
      if (digits > 0) return false;
      const Term part = builder_.from_leaves(given);
      if (already_tried &&
          (part && *already_tried ? store_.equal(part, *already_tried) : part == *already_tried)) {
        continue;
      }
      if (!part && !goal.may_be_empty) continue;
      if (give(goal, part, builder_.from_leaves(kept), rest)) return true;
    }
  }

  Matcher& matcher_;
  Store& store_;
  const std::vector<Goal>& goals_;
  SymbolId symbol_;
  Term identity_;
  RopeBuilder builder_;
  Term pool_;  // The leaves that are left are those of the pool but for the taken ones, which saves copying.
  absl::InlinedVector<std::int64_t, 4> taken_;
  Term whole_pool_;
  std::int64_t size_;
  bool with_extension_;
  std::int64_t leaves_scanned_ = 0;
  std::forward_list<std::pair<const Goal*, LeafIndex>> indexes_;
  std::size_t served_ = -1;  // The goal that has matched the newcomer.
};

bool Matcher::match_bag(const Goal& goal, Term subject, bool with_extension, Rest rest) {
  if (!goal.pattern->may_collapse && subject.symbol() != goal.pattern->symbol) return false;
  return BagMatch(*this, goal, subject, with_extension).run(rest);
}

}  // namespace lazuli
