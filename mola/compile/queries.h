#pragma once

#include "mola/compile/scope.h"

namespace lazuli::mola {

// Adds an expression over a diagram's slots to the program, as equations. Throws Refusal.
QueryId add_query(Program& program, const Scope& scope, const ocl::CorePtr& body, const Span& span);

}  // namespace lazuli::mola
