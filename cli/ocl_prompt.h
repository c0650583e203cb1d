#pragma once

#include "cli/ocl_workspace.h"

namespace lazuli {

// Answers the lines of standard input. On a terminal it always succeeds; a script gets its worst status.
ExitStatus run_ocl_prompt(OclWorkspace workspace);

}  // namespace lazuli
