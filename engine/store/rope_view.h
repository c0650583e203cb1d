#pragma once

// Reading the trees of associative operators. Every function takes the operator, because a term with
// another symbol on top is a rope too, of one leaf; and no term at all is the empty rope.

#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <cstdint>

#include "engine/store/term.h"

namespace lazuli::rope {

inline constexpr int left_field = 0;
inline constexpr int right_field = 1;
inline constexpr int summary_field = 2;
inline constexpr int first_field = 3;
inline constexpr std::int64_t max_leaves = std::int64_t{1} << 37;

// A tree is weight-balanced but for a few loose branches at its top, which its *slack* counts. They let
// either end grow or shrink in amortised constant time. Past this many, the top is balanced again.
inline constexpr int max_slack = 96;

// The sort here is by the declarations alone: memberships apply to a whole term, never to its branches.
inline Term summary(std::int64_t leaves, int slack, SortId sort) {
  return Term::small(leaves << 23 | std::min(slack, 127) << 16 | sort);
}
struct Summary {
  explicit Summary(Term word)
      : leaves(word.small_value() >> 23),
        slack(static_cast<int>(word.small_value() >> 16 & 127)),
        sort(static_cast<SortId>(word.small_value())) {}

  std::int64_t leaves;
  int slack;
  SortId sort;
};
inline std::int64_t leaves_of(const Node* branch) { return Summary(branch->fields()[summary_field]).leaves; }
inline int slack_of(const Node* branch) { return Summary(branch->fields()[summary_field]).slack; }

inline bool is_branch(SymbolId symbol, Term term) {
  return term.is_node() && term.node()->symbol() == symbol;
}
inline Term left(Term branch) { return branch.argument(left_field); }
inline Term right(Term branch) { return branch.argument(right_field); }

// Of a rope that is not empty.
inline std::int64_t weight(SymbolId symbol, Term term) {
  return is_branch(symbol, term) ? leaves_of(term.node()) : 1;
}
inline std::int64_t size(SymbolId symbol, Term term) { return term ? weight(symbol, term) : 0; }

// Under `comm` only.
inline Term first(SymbolId symbol, Term term) {
  return is_branch(symbol, term) ? term.argument(first_field) : term;
}

inline Term at(SymbolId symbol, Term term, std::int64_t index) {
  while (is_branch(symbol, term)) {
    const std::int64_t before = weight(symbol, left(term));
    term = index < before ? left(term) : right(term);
    if (index >= before) index -= before;
  }
  return term;
}

// How many leaves of a sorted rope satisfy `is_before`, which holds of some prefix.
template <typename IsBefore>
std::int64_t partition_point(SymbolId symbol, Term term, IsBefore is_before) {
  if (!term) return 0;
  std::int64_t passed = 0;
  while (is_branch(symbol, term)) {
    if (is_before(first(symbol, right(term)))) {
      passed += weight(symbol, left(term));
      term = right(term);
    } else {
      term = left(term);
    }
  }
  return passed > 0 || is_before(term) ? passed + 1 : 0;
}

// Walks the leaves from left to right, in amortised constant time each.
class Cursor {
 public:
  Cursor(SymbolId symbol, Term term, std::int64_t from = 0) : symbol_(symbol) {
    if (from >= size(symbol, term)) return;
    while (from > 0) {
      const std::int64_t before = weight(symbol, left(term));
      if (from < before) pending_.push_back(right(term));
      term = from < before ? left(term) : right(term);
      if (from >= before) from -= before;
    }
    pending_.push_back(term);
  }

  bool done() const { return pending_.empty(); }

  Term next() {
    Term term = pending_.back();
    pending_.pop_back();
    for (; is_branch(symbol_, term); term = left(term)) pending_.push_back(right(term));
    return term;
  }

  // Skips what two cursors over equally many leaves share, whole branches at a time, and gives the next
  // pair of leaves that are different words. False at the end.
  static bool next_difference(Cursor& one, Cursor& other, Term& one_leaf, Term& other_leaf) {
    while (!one.done()) {
      one_leaf = one.pending_.back();
      other_leaf = other.pending_.back();
      const std::int64_t one_weight = weight(one.symbol_, one_leaf);
      const std::int64_t other_weight = weight(one.symbol_, other_leaf);
      if (one_leaf != other_leaf && (one_weight > 1 || other_weight > 1)) {
        (one_weight >= other_weight ? one : other).open_branch();
        continue;
      }
      one.pending_.pop_back();
      other.pending_.pop_back();
      if (one_leaf != other_leaf) return true;
    }
    return false;
  }

 private:
  void open_branch() {
    const Term branch = pending_.back();
    pending_.back() = right(branch);
    pending_.push_back(left(branch));
  }

  SymbolId symbol_;
  absl::InlinedVector<Term, 32> pending_;
};

}  // namespace lazuli::rope
