#pragma once

#include <string>
#include <vector>

#include "cli/options.h"

namespace lazuli {

struct ConvertOptions {
  std::vector<std::string> models;
  std::string output;
  EvaluationOptions evaluation;  // For the expressions in scripts.
};

// `lazuli convert`
ExitStatus run_convert(const ConvertOptions& options);

}  // namespace lazuli
