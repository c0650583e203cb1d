#pragma once

#include <span>

#include "engine/store/rope_view.h"
#include "engine/store/store.h"

namespace lazuli {

// Builds the terms of one associative operator: persistent, weight-balanced trees with the arguments as
// leaves, sorted under `comm`. No term stands for the empty rope. Unless said, each operation is O(log n).
class RopeBuilder {
 public:
  // With `normal`, the caller knows that whatever is built is in normal form: any part of a normal term is,
  // since an equation that applied to the part would apply to the whole.
  RopeBuilder(Store& store, SymbolId symbol, bool normal = false)
      : store_(store), traits_(store.traits(symbol)), symbol_(symbol), normal_(normal) {}

  // The operator applied to the arguments, modulo its axioms. Absent arguments are skipped.
  Term combine(std::span<const Term> arguments);

  // Makes `combine` keep one of several equal leaves, if they have this sort.
  void drop_duplicates(SortId sort) { duplicate_sort_ = sort; }
  std::int64_t duplicates_dropped() const { return duplicates_dropped_; }

  Term slice(Term whole, std::int64_t from, std::int64_t to);
  Term erase(Term whole, std::int64_t index);
  Term from_leaves(std::span<const Term> leaves);  // O(n)

  void refresh_sort(Node* branch);

  // Records that a term, and so each of its branches, is in normal form.
  static void mark_normal(Term whole);

 private:
  std::int64_t weight(Term term) const { return rope::weight(symbol_, term); }
  bool is_branch(Term term) const { return rope::is_branch(symbol_, term); }
  int slack(Term term) const { return is_branch(term) ? rope::slack_of(term.node()) : 0; }
  Term summary_of(Term term) const;
  SortId declared_sort(SortId left, SortId right) const;
  Term branch(Term left, Term right);
  Term append(Term left, Term right);
  Term without_end(Term whole, int end);
  Term tidy(Term whole);
  Term rebalance(Term left, Term right);
  Term join(Term left, Term right);
  Term cut(Term whole, std::int64_t from, std::int64_t to);
  Term without(Term whole, std::int64_t index);
  Term vouch(Term part);

  Term combine_list(std::span<const Term> arguments);
  Term combine_bag(std::span<const Term> arguments);
  Term insert(Term whole, Term leaf);
  Term merge(Term left, Term right);
  bool is_droppable(Term duplicate);

  Store& store_;
  const SymbolTraits& traits_;
  SymbolId symbol_;
  bool normal_;
  SortId duplicate_sort_ = no_sort;
  std::int64_t duplicates_dropped_ = 0;
};

}  // namespace lazuli
