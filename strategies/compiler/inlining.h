#pragma once

// Some equations are compiled into their caller:
//
// - Those of a small operator with lazy arguments, such as `_and-then_`. An argument that its equation
// reduces
//   at once is then never suspended, and a call in it can be a tail call, so a filter that skips a million
//   elements needs no stack.
// - The one that takes apart a closure which is at hand.
// - The common cases of a small operator, such as a sum of two integers. The others call the operator.

#include <optional>

#include "strategies/compiler/expression_compiler.h"

namespace lazuli {

// The application's operator is unfoldable, and its eager arguments are values. Gives nothing, and emits
// nothing, where a call is better.
std::optional<Operand> reduce_inline(ExpressionCompiler& expressions, Term application, bool is_tail);

}  // namespace lazuli
