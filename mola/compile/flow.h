#pragma once

// A diagram's statements as steps with jumps, and which elements have a value at each (rules 9, 12 and 14).

#include <vector>

#include "engine/source/diagnostic.h"
#include "mola/compile/scope.h"

namespace lazuli::mola {

struct FlowStep {
  Step step;
  const syntax::Statement* statement = nullptr;  // Null for the jumps and the End that nobody wrote.
  std::optional<Known> known;                    // Nothing if no flow leads here.
};

// Throws Refusal at a flow that leads nowhere, and reports the statements that none reaches.
std::vector<FlowStep> lay_out_flow(const syntax::Diagram& diagram, const Scope& scope,
                                   Diagnostics& diagnostics);

}  // namespace lazuli::mola
