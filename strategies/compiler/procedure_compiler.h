#pragma once

#include "strategies/compiler/program.h"

namespace lazuli {

// What each role does is said at Role.
Procedure compile_procedure(Program& program, ProcedureId id);

}  // namespace lazuli
