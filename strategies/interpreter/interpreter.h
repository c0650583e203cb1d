#pragma once

#include <memory>

#include "strategies/backend.h"
#include "strategies/compiler/program.h"

namespace lazuli {

// The portable back end: it runs the bytecode as it is.
std::unique_ptr<Backend> make_interpreter(Program& program);

}  // namespace lazuli
