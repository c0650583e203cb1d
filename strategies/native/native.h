#pragma once

#include <memory>

#include "strategies/backend.h"
#include "strategies/compiler/program.h"

namespace lazuli {

// The back end that translates each procedure to x86-64 code when it is first called. Null on other
// processors, without asmjit, or where the system refuses executable memory.
std::unique_ptr<Backend> make_native_backend(Program& program);

}  // namespace lazuli
