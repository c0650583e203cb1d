#pragma once

// A call that no equation rewrites is still a term of the sort Value, so the library's `owise` equations
// would take it for one: `1 + stuck` would be invalid, and `stuck = 1` false. Each function of an extension
// therefore gets a last equation, whose right side throws Refusal.

#include <string_view>

#include "ocl/desugar/program.h"
#include "ocl/evaluate/specification.h"

namespace lazuli::ocl {

// For the module that gathers the extensions.
inline constexpr std::string_view stuck_declarations =
    "  op stuckValue : Nat -> Value [metadata \"builtin ocl.stuck\"] .\n"
    "  op stuckStream : Nat -> Stream [metadata \"builtin ocl.stuck\"] .\n";

// An operator declared with `~>` is left as it is: its stuck calls have no sort, and so mislead nobody.
void refuse_stuck_calls(Module& module, const std::vector<SourcePtr>& extensions);

// Without those equations, so that a trace can show the stuck call and explain it.
Program keeping_stuck_calls(Program program);

void add_stuck_builtin(BuiltinTable& table);

}  // namespace lazuli::ocl
