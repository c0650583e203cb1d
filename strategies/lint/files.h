#pragma once

#include <vector>

#include "strategies/lint/lint.h"

namespace lazuli::lint {

// Defines the modules of some files and of those that they load, runs no command, and examines each module
// that no other imports. An operator is thus judged with the equations that later modules give it. Errors
// in the text go to the diagnostics, and the modules that they touch are left out.
Report examine_files(const std::vector<SourcePtr>& files, Diagnostics& diagnostics);

}  // namespace lazuli::lint
