#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/ocl_command.h"

namespace lazuli {

struct TraceCommandOptions {
  std::vector<std::string> files;
  OclOptions ocl;  // With the expression, if there is one. `strict` and the limits hold for files too.
  std::string format = "text";
  std::vector<std::string> labels;
  std::vector<std::string> operators;
  std::optional<std::size_t> depth;
  std::optional<std::size_t> term_depth;
  std::optional<std::size_t> from;
  std::optional<std::size_t> steps;
  std::optional<std::size_t> width;
  bool brief = false;
  bool no_builtins = false;
  bool no_sharing = false;
  bool pipeline = false;
  bool profile = false;
};

// `lazuli trace`
ExitStatus run_trace(const TraceCommandOptions& options);

}  // namespace lazuli
