#pragma once

#include <cstdint>
#include <vector>

#include "engine/signature/sort_order.h"

namespace lazuli {

// The least sorts that some term may turn out to have.
class SortSet {
 public:
  SortSet() = default;
  explicit SortSet(SortId only) { add(only); }
  static SortSet at_or_below(const SortOrder& sorts, SortId upper);

  bool contains(SortId sort) const { return (word(sort / 64U) >> sort % 64U & 1) != 0; }
  bool within(const SortSet& other) const;
  std::vector<SortId> members() const;

  void add(SortId sort);
  void unite(const SortSet& other);
  void intersect(const SortSet& other);

 private:
  std::size_t word_count() const { return 1 + later_words_.size(); }
  std::uint64_t word(std::size_t index) const {
    if (index == 0) return first_word_;
    return index < word_count() ? later_words_[index - 1] : 0;
  }
  std::uint64_t& word_to_change(std::size_t index);

  std::uint64_t first_word_ = 0;  // Enough for most modules, which then allocate nothing.
  std::vector<std::uint64_t> later_words_;
};

}  // namespace lazuli
