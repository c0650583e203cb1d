#pragma once

// Basic-block versioning. Where paths meet, the compiler forgets what only some of them know: that a sum did
// not overflow, or which constant an `if` gave. This pass copies the code that follows for a few such states,
// and drops the tests that they decide. It also adds up the counts of rewrites along each path.

#include "engine/store/store.h"
#include "strategies/compiler/bytecode.h"

namespace lazuli {

// The code has its jumps resolved and its liveness, and is rare from `first_cold` on. The result has labels.
std::vector<Instruction> version_blocks(Store& store, const std::vector<Instruction>& code, int first_cold);

}  // namespace lazuli
