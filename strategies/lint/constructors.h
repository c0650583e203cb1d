#pragma once

#include <vector>

#include "strategies/lint/definitions.h"

namespace lazuli::lint {

// The ways to build a value of each sort.
class Constructors {
 public:
  struct Form {
    SymbolId symbol;
    const Declaration* declaration;
  };

  explicit Constructors(const Definitions& definitions);

  const std::vector<Form>& all() const { return forms_; }

  // Those that give this sort or a subsort, without any that another includes.
  std::vector<Form> of(SortId sort) const;

  // A few literals of this sort or a subsort, with at least two of each sort that has that many.
  std::vector<Tree> literals(SortId sort) const;

  // The sorts at or below this one whose values cannot be listed, such as a parameter's.
  std::vector<SortId> abstract_sorts(SortId sort) const;

  // The sorts at or below this one of operators that are neither constructors nor defined.
  std::vector<SortId> undefined_sorts(SortId sort) const;

  // Whether a term like this one may turn out to have the sort, for some values of its variables.
  bool may_have_sort(const Tree& tree, SortId sort) const;

  // The greatest sort below both, the first if there are several, or no_sort.
  SortId common_subsort(SortId one, SortId other) const;

 private:
  std::vector<SortId> below(const std::vector<SortId>& candidates, SortId sort) const;
  bool is_abstract(SortId sort) const;

  const Definitions& definitions_;
  const SortOrder& sorts_;
  std::vector<Form> forms_;
  std::vector<SortId> abstract_;
  std::vector<SortId> undefined_;
};

}  // namespace lazuli::lint
