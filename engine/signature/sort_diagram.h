#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/signature/signature.h"
#include "engine/signature/sort_set.h"

namespace lazuli {

// Signature::result_sort as an automaton that reads the arguments' sorts. It leaves out every argument that
// makes no difference among the sorts it may have, so a well-typed constructor usually has no steps at all.
class SortDiagram {
 public:
  struct Step {
    int argument;
    SortId first_sort;                // Of the argument's kind.
    std::vector<std::uint32_t> next;  // At state + sort - first_sort. The last step's state is the result.
  };

  SortDiagram(const Signature& signature, SymbolId symbol, std::span<const SortSet> possible);

  // For arguments of any sort.
  static SortDiagram general(const Signature& signature, SymbolId symbol);

  std::uint32_t start() const { return start_; }
  const std::vector<Step>& steps() const { return steps_; }
  const SortSet& results() const { return results_; }

  template <typename SortOfArgument>
  SortId run(SortOfArgument sort_of_argument) const {
    std::uint32_t state = start_;
    for (const Step& step : steps_) {
      state = step.next[state + sort_of_argument(step.argument) - step.first_sort];
    }
    return static_cast<SortId>(state);
  }

 private:
  std::uint32_t start_ = 0;
  std::vector<Step> steps_;
  SortSet results_;
};

}  // namespace lazuli
