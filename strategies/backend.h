#pragma once

#include "engine/store/term.h"

namespace lazuli {

// One of the three evaluators. Both functions may collect garbage and throw LimitReached.
class Backend {
 public:
  virtual ~Backend() = default;

  virtual Term reduce(Term term) = 0;

  // Applies the memberships, and no equation, so that the term has its least sort.
  virtual Term settle(Term term) = 0;
};

}  // namespace lazuli
