#pragma once

#include <vector>

#include "engine/modules/library.h"
#include "strategies/lint/lint.h"

namespace lazuli::lint {

// Defines the modules of some files and of those that they load, runs no command, and examines each module
// that no other imports. An operator is thus judged with the equations that later modules give it. Errors
// in the text go to the diagnostics, and the modules that they touch are left out.
// The files may import what the library holds already, which is not examined.
Report examine_files(const std::vector<SourcePtr>& files, Library& library, Diagnostics& diagnostics);

}  // namespace lazuli::lint
