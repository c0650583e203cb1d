#pragma once

#include "engine/store/store.h"
#include "strategies/compiler/bytecode.h"

namespace lazuli {

// Turns labels into indices, works out which registers are live where, and drops what has no effect.
// Exact liveness is what lets a consumed stream die: no frame keeps a term that it will not read again.
// The code is rare from `first_cold` on; if all of it is, it is not optimised.
void assemble(Store& store, Procedure& procedure, int first_cold);

}  // namespace lazuli
