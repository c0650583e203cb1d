#include "tests/support/expectations.h"

#include <optional>
#include <sstream>

#include "cli/options.h"

namespace lazuli::testing {
namespace {

// What follows "--- " and the tag on this line.
std::optional<std::string> tagged(const std::string& line, const std::string& tag) {
  const std::string mark = "--- " + tag;
  const std::size_t start = line.find(mark);
  if (start == std::string::npos) return std::nullopt;
  return line.substr(start + mark.size());
}

}  // namespace

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

Expectations read_expectations(const std::string& text) {
  Expectations expected;
  int number = 0;
  int last_code_line = 0;
  for (const std::string& line : lines_of(text)) {
    ++number;
    if (line.find_first_not_of(' ') != line.find("---")) last_code_line = number;
    if (const auto result = tagged(line, "result ")) expected.results.push_back("result " + *result);
    if (const auto output = tagged(line, "output: ")) expected.output_lines.push_back(*output);
    for (const std::string severity : {"error", "warning", "note"}) {
      if (const auto message = tagged(line, severity + ": "))
        expected.diagnostics.push_back({severity, last_code_line, *message});
    }
    if (const auto finding = tagged(line, "lint ")) {
      const std::size_t colon = finding->find(": ");
      expected.findings.push_back({finding->substr(0, colon), last_code_line, finding->substr(colon + 2)});
    }
    if (tagged(line, "skip stepper: ")) expected.skip_stepper = true;
    if (const auto count = tagged(line, "max-rewrites: ")) expected.limits.max_rewrites = std::stoull(*count);
    if (const auto size = tagged(line, "max-memory: "))
      expected.limits.max_memory = parse_size(*size).value_or(0);
  }
  return expected;
}

}  // namespace lazuli::testing
