#pragma once

#include <vector>

#include "strategies/lint/fit.h"

namespace lazuli::lint {

// Instances of a shape that no equation is sure to match. Without a doubt, none matches them.
struct Gap {
  Tree shape;
  Doubt doubt = Doubt::None;
};

struct Coverage {
  std::vector<Gap> gaps;
  Equations used;          // Those that match all of some case.
  bool has_cases = false;  // Whether a variable had to be split.
};

enum class Arguments {
  Constructors,  // Every variable stands for a constructor term.
  AsEvaluated,   // One in a lazy position may be a call, and any may be an operator that has no equations.
};

// Splits the shape's variables into their constructors, as far as the equations' patterns tell them apart.
Coverage coverage_of(const Definitions& definitions, const Constructors& constructors, const Tree& shape,
                     const Equations& equations, Arguments arguments);

}  // namespace lazuli::lint
