#pragma once

#include <map>
#include <vector>

#include "strategies/lint/constructors.h"
#include "strategies/lint/trial.h"

namespace lazuli::lint {

// Small values of each sort, from which examples are made. They are constructor terms in normal form. A
// sort that has no finite ones, such as a parameter's, has variables instead.
class Samples {
 public:
  Samples(const Definitions& definitions, const Constructors& constructors, Trial& trial);

  // At most `count` ways to put values for the variables, the simplest first. The hints are further values
  // to try.
  std::vector<Tree> instances(const Tree& shape, std::size_t count, const std::vector<Tree>& hints = {});

 private:
  struct Sample {
    Tree value;
    SortId sort;
  };

  void gather();
  void grow();
  void add(const Tree& value);
  void add_variables(SortId sort);
  std::vector<Tree> values_of(SortId sort) const;

  const Definitions& definitions_;
  const Constructors& constructors_;
  Trial& trial_;
  bool is_gathered_ = false;
  std::map<KindId, std::vector<Sample>> by_kind_;
  std::vector<int> rounds_;  // In how many rounds each constructor has been used.
};

// An operator applied to variables of a declaration's sorts, which are numbered from `first_number`.
Tree general_application(SymbolId symbol, const Declaration& declaration, int first_number = 0);

}  // namespace lazuli::lint
