#pragma once

// A small operator with lazy arguments, such as `_and-then_`, is compiled into its caller. An argument that
// its equation reduces at once is then never suspended, and a call in it can be a tail call, so a filter that
// skips a million elements needs no stack.

#include "strategies/compiler/expression_compiler.h"

namespace lazuli {

bool should_inline(ExpressionCompiler& expressions, Term application);

// `reduced` has the normal forms of the arguments that the strategy reduces.
Operand inline_equations(ExpressionCompiler& expressions, Term application, std::span<const Operand> reduced,
                         bool is_tail);

}  // namespace lazuli
