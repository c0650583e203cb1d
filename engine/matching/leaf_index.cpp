#include "engine/matching/leaf_index.h"

#include <algorithm>

#include "engine/store/rope_view.h"

namespace lazuli {
namespace {

bool has_lower_key(const LeafIndex::Entry& one, const LeafIndex::Entry& other) { return one.key < other.key; }

}  // namespace

LeafIndex::LeafIndex(Store& store, SymbolId symbol, Term whole, const Pattern& pattern,
                     std::span<const Term> values)
    : store_(&store) {
  if (!find_key(pattern, values)) return;
  std::int64_t position = 0;
  for (rope::Cursor cursor(symbol, whole); !cursor.done(); ++position) {
    const Term leaf = cursor.next();
    if (const Term key = key_of(leaf)) entries_.push_back({store.intern(key).bits(), position, leaf});
  }
  std::stable_sort(entries_.begin(), entries_.end(), has_lower_key);
}

bool LeafIndex::find_key(const Pattern& pattern, std::span<const Term> values) {
  if (pattern.is_variable() && values[pattern.variable]) {
    variable_ = pattern.variable;
    return true;
  }
  if (pattern.theory != Theory::Free || pattern.symbol == store_->signature().data().minus) return false;
  for (int index = 0; index < std::ssize(pattern.arguments); ++index) {
    path_.emplace_back(pattern.symbol, index);
    if (find_key(pattern.arguments[index], values)) return true;
    path_.pop_back();
  }
  return false;
}

Term LeafIndex::key_of(Term leaf) const {
  for (const auto& [symbol, index] : path_) {
    if (leaf.symbol() != symbol) return {};
    leaf = leaf.argument(index);
  }
  return leaf;
}

std::span<const LeafIndex::Entry> LeafIndex::candidates(std::span<const Term> values) const {
  const Entry wanted = {store_->intern(values[variable_]).bits(), 0, Term()};
  const auto [first, last] = std::equal_range(entries_.begin(), entries_.end(), wanted, has_lower_key);
  return {first, last};
}

}  // namespace lazuli
