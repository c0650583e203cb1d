#include "engine/signature/sort_set.h"

#include <bit>

namespace lazuli {

SortSet SortSet::at_or_below(const SortOrder& sorts, SortId upper) {
  SortSet set;
  const Kind& kind = sorts.kind(sorts.kind_of(upper));
  for (SortId sort = upper; sort < kind.end; ++sort) {
    if (sorts.is_subsort(sort, upper)) set.add(sort);
  }
  return set;
}

bool SortSet::within(const SortSet& other) const {
  for (std::size_t i = 0; i < word_count(); ++i) {
    if ((word(i) & ~other.word(i)) != 0) return false;
  }
  return true;
}

std::vector<SortId> SortSet::members() const {
  std::vector<SortId> members;
  for (std::size_t i = 0; i < word_count(); ++i) {
    for (std::uint64_t rest = word(i); rest != 0; rest &= rest - 1) {
      members.push_back(static_cast<SortId>(i * 64 + std::countr_zero(rest)));
    }
  }
  return members;
}

std::uint64_t& SortSet::word_to_change(std::size_t index) {
  if (index == 0) return first_word_;
  if (index >= word_count()) later_words_.resize(index);
  return later_words_[index - 1];
}

void SortSet::add(SortId sort) { word_to_change(sort / 64U) |= std::uint64_t{1} << sort % 64U; }

void SortSet::unite(const SortSet& other) {
  for (std::size_t i = 0; i < other.word_count(); ++i) word_to_change(i) |= other.word(i);
}

void SortSet::intersect(const SortSet& other) {
  for (std::size_t i = 0; i < word_count(); ++i) word_to_change(i) &= other.word(i);
}

}  // namespace lazuli
