#pragma once

#include <string>
#include <vector>

#include "cli/options.h"

namespace lazuli {

// The whole program. The arguments do not include its name.
ExitStatus run_command_line(std::vector<std::string> arguments);

}  // namespace lazuli
