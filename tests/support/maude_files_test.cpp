// Runs every .maude file that has expectations in its comments, on each evaluator.

#include <gtest/gtest.h>

#include <algorithm>
#include <sstream>

#include "cli/session.h"
#include "engine/source/read_source.h"
#include "tests/support/expectations.h"
#include "tests/support/files.h"

namespace lazuli::testing {
namespace {

struct Case {
  std::string path;
  std::string evaluator_name;
  Evaluator evaluator;
};

std::ostream& operator<<(std::ostream& out, const Case& test) { return out << test.path; }

std::vector<Case> all_cases() {
  std::vector<Case> cases;
  for (const std::string& path : files_below({"tests", "examples"}, ".maude")) {
    const Expectations expected = read_expectations(read_file(project_root() / path));
    if (expected.empty()) continue;
    cases.push_back({path, "native", Evaluator::Native});
    cases.push_back({path, "interpreter", Evaluator::Interpreter});
    if (!expected.skip_stepper) cases.push_back({path, "stepper", Evaluator::Stepper});
  }
  return cases;
}

void check_results(const Expectations& expected, std::vector<std::string> lines) {
  std::erase_if(lines, [](const std::string& line) { return !line.starts_with("result "); });
  EXPECT_EQ(lines.size(), expected.results.size()) << "results given and expected";
  for (std::size_t index = 0; index < std::min(lines.size(), expected.results.size()); ++index) {
    EXPECT_EQ(lines[index], expected.results[index]) << "result number " << index + 1;
  }
}

void check_output(const Expectations& expected, const std::vector<std::string>& lines) {
  auto next = lines.begin();
  for (const std::string& line : expected.output_lines) {
    next = std::find(next, lines.end(), line);
    ASSERT_TRUE(next != lines.end()) << "missing or out of order: " << line;
    ++next;
  }
}

// Each has its first line, its source line and its notes.
std::vector<std::string> split_diagnostics(const std::string& errors) {
  std::vector<std::string> diagnostics;
  for (const std::string& line : lines_of(errors)) {
    if (diagnostics.empty() || !line.starts_with(' ')) diagnostics.emplace_back();
    // The source line holds the expectation itself, which must not count as a match.
    diagnostics.back() += line.substr(0, line.find(" --- ")) + "\n";
  }
  return diagnostics;
}

void check_diagnostics(const Expectations& expected, const std::string& path, const std::string& errors) {
  std::vector<std::string> unexpected = split_diagnostics(errors);
  for (const ExpectedDiagnostic& wanted : expected.diagnostics) {
    const std::string place = path + ":" + std::to_string(wanted.line) + ":";
    const auto found = std::ranges::find_if(unexpected, [&](const std::string& text) {
      return text.starts_with(place) && text.find(": " + wanted.severity + ": ") < text.find('\n') &&
             text.find(wanted.text) != std::string::npos;
    });
    if (found == unexpected.end()) {
      ADD_FAILURE() << "missing: " << place << " " << wanted.severity << ": " << wanted.text;
    } else {
      unexpected.erase(found);
    }
  }
  for (const std::string& text : unexpected) ADD_FAILURE() << "unexpected: " << text;
}

class MaudeFile : public ::testing::TestWithParam<Case> {};

TEST_P(MaudeFile, GivesWhatItsCommentsSay) {
  const std::string path = project_root() / GetParam().path;
  const Expectations expected = read_expectations(read_file(path));
  std::ostringstream out;
  std::ostringstream errors;
  Session session({{GetParam().evaluator, expected.limits}}, out, errors);
  const SourcePtr file = read_source(path, session.diagnostics());
  ASSERT_NE(file, nullptr);
  session.run(file);
  check_results(expected, lines_of(out.str()));
  check_output(expected, lines_of(out.str()));
  check_diagnostics(expected, path, errors.str());
}

INSTANTIATE_TEST_SUITE_P(All, MaudeFile, ::testing::ValuesIn(all_cases()), [](const auto& test) {
  return as_test_name(test.param.path + "_" + test.param.evaluator_name);
});

}  // namespace
}  // namespace lazuli::testing
