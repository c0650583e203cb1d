#pragma once

// What the stepper tells whoever watches it. While it is watched it collects no garbage, so every term stays
// valid, and two occurrences of a term are shared exactly if they are the same word.

#include <vector>

#include "engine/store/store.h"
#include "strategies/strategy.h"

namespace lazuli {

class Solver;

// A term that is being reduced, and how far its strategy has got.
struct StepperFrame {
  Root term;
  Strategy strategy;
  std::size_t stage = 0;
  std::vector<Root> arguments;
  std::vector<int> to_reduce;  // The arguments that this stage has yet to reduce, the next one last.
};

// From the root of a reduction to the subterm in hand. Each side of a condition has a path of its own.
using StepperPath = std::vector<StepperFrame>;

class Observer {
 public:
  virtual ~Observer() = default;

  // The path has a new last frame, and later loses it again. It stays at this address meanwhile.
  virtual void descend(const StepperPath& /*path*/) {}
  virtual void ascend(Term /*normal_form*/) {}

  // The last frame has a new term. An observer that knows its normal form returns it, and saves the work.
  virtual Term visit(Term /*term*/) { return {}; }

  // The solver has the statement and its substitution, and is null for a built-in. A membership's result
  // is its redex, with a lower sort.
  virtual void rewrite(Term /*redex*/, Term /*result*/, Solver* /*solver*/) {}

  // A condition of the solver's statement. Its sides are given in normal form, where they are terms.
  virtual void begin_condition(Solver& /*solver*/, std::size_t /*index*/) {}
  virtual void end_condition(bool /*holds*/, Term /*left*/, Term /*right*/) {}

  // Whether to pass over an operator's built-in, which its equations can stand in for.
  virtual bool prefers_equations(SymbolId /*symbol*/) const { return false; }
};

}  // namespace lazuli
