#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/options.h"

namespace lazuli {

struct OclOptions {
  std::optional<std::string> expression;
  std::optional<std::string> file;
  std::vector<std::string> models;
  std::optional<std::string> self;
  std::string library_folder;
  std::string dialect = "2.4";
  std::string format = "text";
  std::optional<std::size_t> take;
  bool strict = false;
  bool stats = false;
  bool emit_maude = false;
  bool batch = false;
  bool reference = false;
  EvaluationOptions evaluation;
};

// `lazuli ocl`
ExitStatus run_ocl(const OclOptions& options);

}  // namespace lazuli
