#pragma once

#include <string>
#include <vector>

#include "cli/options.h"

namespace lazuli {

struct RunOptions {
  std::vector<std::string> files;
  EvaluationOptions evaluation;
  bool no_prelude = false;
  bool no_banner = false;
  bool interactive = false;
  bool profile = false;
};

// `lazuli run`, which without files is the prompt.
ExitStatus run_files(const RunOptions& options);

}  // namespace lazuli
