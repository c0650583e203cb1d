#pragma once

#include <string>
#include <vector>

#include "cli/options.h"

namespace lazuli {

struct LintOptions {
  std::vector<std::string> files;
  bool verbose = false;
};

// `lazuli lint`
ExitStatus run_lint(const LintOptions& options);

}  // namespace lazuli
