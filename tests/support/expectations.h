#pragma once

#include <string>
#include <vector>

#include "strategies/rewriter.h"

namespace lazuli::testing {

struct ExpectedDiagnostic {
  std::string severity;
  int line = 0;
  std::string text;
};

// What the comments of a .maude file say that running it gives; see tests/README.md.
struct Expectations {
  std::vector<std::string> results;
  std::vector<std::string> output_lines;
  std::vector<ExpectedDiagnostic> diagnostics;
  std::vector<ExpectedDiagnostic> findings;  // Of `lazuli lint`; the severity is the check's name.
  bool skip_stepper = false;
  Limits limits;

  bool empty() const { return results.empty() && output_lines.empty() && diagnostics.empty(); }
};

Expectations read_expectations(const std::string& text);

std::vector<std::string> lines_of(const std::string& text);

}  // namespace lazuli::testing
