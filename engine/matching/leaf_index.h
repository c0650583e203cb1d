#pragma once

#include <span>
#include <vector>

#include "engine/matching/pattern.h"

namespace lazuli {

// The leaves of a rope by their subterm at the place where a free pattern has a variable with a value.
class LeafIndex {
 public:
  struct Entry {
    std::uint64_t key;  // An interned term.
    std::int64_t position;
    Term leaf;
  };

  // `values` says which variables have one.
  LeafIndex(Store& store, SymbolId symbol, Term whole, const Pattern& pattern, std::span<const Term> values);

  bool has_key(std::span<const Term> values) const {
    return variable_ != Pattern::not_a_variable && values[variable_];
  }

  // The leaves that agree with the variable's value, in their order.
  std::span<const Entry> candidates(std::span<const Term> values) const;

 private:
  bool find_key(const Pattern& pattern, std::span<const Term> values);
  Term key_of(Term leaf) const;

  Store* store_;
  int variable_ = Pattern::not_a_variable;
  std::vector<std::pair<SymbolId, int>> path_;  // The symbol and argument at each step to the variable.
  std::vector<Entry> entries_;
};

}  // namespace lazuli
