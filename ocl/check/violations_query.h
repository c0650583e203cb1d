#pragma once

#include "ocl/binding/binding.h"

namespace lazuli::ocl {

// All the invariants as one query, which can be exported: a Sequence with a Tuple{invariant, violations} for
// each. Throws Refusal.
Query compile_violations(const Binding& binding, Program& program, Diagnostics& warnings);

}  // namespace lazuli::ocl
