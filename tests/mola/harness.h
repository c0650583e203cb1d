#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mola/run/machine.h"

namespace lazuli::testing {

// A transformation, done within the test's own process.
struct Transformed {
  std::unique_ptr<ocl::Session> session;
  std::vector<Diagnostic> diagnostics;
  std::optional<mola::Counts> counts;  // Nothing after an error.
};

// The files are in tests/mola/files, unless a name has a folder. Throws LimitReached.
Transformed transform(const std::string& program, const std::vector<std::string>& files,
                      RewriterOptions options = {});

}  // namespace lazuli::testing
