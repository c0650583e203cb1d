#pragma once

#include <string>
#include <vector>

#include "cli/options.h"

namespace lazuli {

struct TransformOptions {
  std::string program;
  std::vector<std::string> models;
  std::string output;
  bool stats = false;
  EvaluationOptions evaluation;
};

ExitStatus run_transform(const TransformOptions& options);

}  // namespace lazuli
