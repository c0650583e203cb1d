#pragma once

// What `strat (...)` means. A strategy lists argument positions, each to be reduced in its turn, and zeros,
// at each of which the operator's equations are tried. If one applies, its right side is reduced afresh;
// if none applies by the last zero, the term is in normal form, whatever its other arguments hold.
//
//   (none)       stages {1 ... n}    eager
//   (0)          stages {}           lazy in every argument
//   (1 0 2 0)    stages {1} {2}      the second argument only if no equation applied without it

#include <vector>

#include "engine/signature/symbol.h"

namespace lazuli {

struct Strategy {
  // The arguments to reduce, counted from 0, before one attempt at the top.
  using Stage = std::vector<int>;

  // Never empty. `owise` equations wait for the last stage.
  std::vector<Stage> stages;

  static Strategy of(const Symbol& symbol);

  bool reduces_first(int argument) const;
};

}  // namespace lazuli
