#pragma once

#include <absl/container/inlined_vector.h>

#include <bit>
#include <cstdint>
#include <vector>

#include "engine/signature/sort_order.h"

namespace lazuli {

// The least sorts that some term may turn out to have.
class SortSet {
 public:
  SortSet() = default;
  explicit SortSet(SortId only) { add(only); }

  static SortSet at_or_below(const SortOrder& sorts, SortId upper) {
    SortSet set;
    const Kind& kind = sorts.kind(sorts.kind_of(upper));
    for (SortId sort = kind.error_sort; sort < kind.end; ++sort) {
      if (sorts.is_subsort(sort, upper)) set.add(sort);
    }
    return set;
  }

  void add(SortId sort) {
    if (words_.size() <= sort / 64U) words_.resize(sort / 64U + 1);
    words_[sort / 64U] |= std::uint64_t{1} << sort % 64U;
  }
  bool contains(SortId sort) const { return (word(sort / 64U) >> sort % 64U & 1) != 0; }

  bool within(const SortSet& other) const {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      if ((words_[i] & ~other.word(i)) != 0) return false;
    }
    return true;
  }

  void intersect(const SortSet& other) {
    for (std::size_t i = 0; i < words_.size(); ++i) words_[i] &= other.word(i);
  }

  std::vector<SortId> members() const {
    std::vector<SortId> members;
    for (std::size_t i = 0; i < words_.size(); ++i) {
      for (std::uint64_t rest = words_[i]; rest != 0; rest &= rest - 1) {
        members.push_back(static_cast<SortId>(i * 64 + std::countr_zero(rest)));
      }
    }
    return members;
  }

 private:
  std::uint64_t word(std::size_t index) const { return index < words_.size() ? words_[index] : 0; }

  absl::InlinedVector<std::uint64_t, 2> words_;
};

}  // namespace lazuli
