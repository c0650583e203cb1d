#pragma once

#include "strategies/compiler/bytecode.h"

namespace lazuli {

// Turns labels into indices, works out which registers are live where, and drops what has no effect.
// Exact liveness is what lets a consumed stream die: no frame keeps a term that it will not read again.
void assemble(Procedure& procedure);

}  // namespace lazuli
