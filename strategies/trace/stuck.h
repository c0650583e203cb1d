#pragma once

// Why a normal form still has a defined operator in an eager position.

#include <string>
#include <vector>

#include "strategies/rewriter.h"
#include "strategies/trace/citation.h"
#include "strategies/trace/painter.h"

namespace lazuli {

// One thing that keeps an equation from applying.
struct Obstacle {
  enum class Kind { Condition, Strategy, Sort, Unexecutable, Argument };  // The nearest miss first.

  Kind kind;
  std::string reason;
  std::string cause;  // The `strat` behind it, and the likely mend.
};

struct BlockedEquation {
  Citation statement;
  std::vector<Obstacle> obstacles;
};

struct StuckCall {
  Picture term;
  std::vector<std::string> notes;          // What concerns no one equation.
  std::vector<BlockedEquation> equations;  // The nearest few.
  std::size_t other_equations = 0;
};

// The first few of the innermost such calls. It reduces conditions again, so the term is invalid afterwards.
// If that reaches a limit, it gives what it has found by then.
std::vector<StuckCall> explain_stuck(Rewriter& rewriter, Term normal_form, const PaintOptions& options);

}  // namespace lazuli
