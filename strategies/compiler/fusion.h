#pragma once

// Compiles a nest of calls by running its equations on what is known of it, as a supercompiler does. A cell
// that a producer yields goes straight to the equations of its consumer, so it is never built. Where the nest
// comes round to one that was seen before, the code jumps to that one's procedure, and so becomes a loop.
//
// Nothing is evaluated more often or sooner than the strategies say: a call is unfolded only in an eager
// position, and only if nothing else refers to it.

#include "strategies/compiler/expression_compiler.h"

namespace lazuli {

void compile_nest(ExpressionCompiler& expressions, const Nest& nest);

}  // namespace lazuli
