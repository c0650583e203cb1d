#pragma once

#include <span>
#include <vector>

#include "engine/store/store.h"

namespace lazuli {

// Builds a term, unevaluated, from values for its variables. It stands in for code where that would be
// large or rarely run. Every suspended node is built afresh, so that the template holds no stream.
class TermTemplate {
 public:
  // The term is interned.
  TermTemplate(Store& store, Term term);

  // In the order in which `build` takes their values. Valid until the next collection.
  const std::vector<Term>& variables() const { return variables_; }

  Term build(std::span<const Term> values);

 private:
  struct Step {
    SymbolId symbol;  // variable_symbol for a variable, and no_symbol for a constant.
    Term constant;
    std::uint32_t first;  // The number of a variable, or an index into arguments_.
    std::uint32_t count;
  };

  Store* store_;
  std::vector<Term> variables_;
  std::vector<Step> steps_;
  std::vector<std::uint32_t> arguments_;
};

}  // namespace lazuli
