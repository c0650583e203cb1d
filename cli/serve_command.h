#pragma once

#include <cstdint>
#include <optional>

#include "cli/options.h"

namespace lazuli {

struct ServeOptions {
  std::optional<std::uint16_t> port;
  bool answer = false;  // Be the process that the server starts for one request.
};

// `lazuli serve`
ExitStatus run_serve(const ServeOptions& options);

}  // namespace lazuli
