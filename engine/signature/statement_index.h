#pragma once

#include <cstdint>
#include <vector>

#include "engine/signature/module.h"

namespace lazuli {

// For each symbol, the statements that may apply to a term with that symbol on top. A left side that can
// collapse, as `a ; S` does to `a` when S is the identity, is listed under every symbol it can collapse to.
class StatementIndex {
 public:
  using Numbers = std::vector<std::uint32_t>;  // Into Module::statements.

  explicit StatementIndex(const Module& module);

  // In the order in which they are tried: `owise` comes last.
  const Numbers& equations(SymbolId symbol) const { return equations_[symbol]; }
  // Lower sorts come first.
  const Numbers& memberships(SymbolId symbol) const { return memberships_[symbol]; }
  bool has_memberships() const { return !membership_sorts_.empty(); }

  // Whether a membership may give some term a sort at or below this one.
  bool may_lower_to(SortId sort) const;

 private:
  std::vector<SymbolId> tops_of(const Statement& statement) const;
  void add_tops_of_sort(SortId sort, const Statement& statement, std::vector<SymbolId>& tops) const;
  bool may_be_identity(const Expression& pattern, Expression::Index node, const Attributes& attributes) const;
  bool may_be_number(const Expression& pattern, Expression::Index node) const;

  const Signature* signature_;
  std::vector<Numbers> equations_;
  std::vector<Numbers> memberships_;
  std::vector<SortId> membership_sorts_;
};

}  // namespace lazuli
