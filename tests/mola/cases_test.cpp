// Runs tests/mola/cases/*.mola. Each case is a program of its own, with these comments:
//
//   -- models: FILE...            for the cases that follow
//   -- case: TITLE                begins one
//   -- then: QUERY  --> VALUE     what OCL finds afterwards
//   -- error: TEXT                after the code of the line that has it; also `warning:`. All must be
//   listed.
#include <absl/strings/str_split.h>
#include <gtest/gtest.h>

#include <set>

#include "tests/models/answers.h"
#include "tests/mola/harness.h"
#include "tests/support/expectations.h"
#include "tests/support/files.h"
#include "tests/support/outcomes.h"

namespace lazuli::testing {
namespace {

struct Case {
  std::string title;
  std::vector<std::string> models;
  std::string program;
  std::vector<std::pair<std::string, std::string>> queries;
  std::map<int, std::string> diagnostics;  // By line, as in "error: TEXT".
};

std::vector<Case> read_cases(const std::string& path) {
  std::vector<Case> cases;
  std::vector<std::string> models;
  int number = 0;
  for (const std::string& line : lines_of(read_file(project_root() / path))) {
    const std::string value =
        std::pair<std::string, std::string>(absl::StrSplit(line, absl::MaxSplits(": ", 1))).second;
    if (line.starts_with("-- models: ")) {
      models = absl::StrSplit(value, ' ');
    } else if (line.starts_with("-- case: ")) {
      cases.push_back({value, models});
      number = 0;
    } else if (line.starts_with("-- then: ")) {
      cases.back().queries.push_back(absl::StrSplit(value, "  --> "));
    } else if (!cases.empty()) {
      cases.back().program += line + "\n";
      ++number;
      const std::size_t comment = std::min(line.find("-- error: "), line.find("-- warning: "));
      if (comment != std::string::npos) cases.back().diagnostics[number] = line.substr(comment + 3);
    }
  }
  return cases;
}

void check(const Case& one, const RewriterOptions& options) {
  SCOPED_TRACE(one.title);
  const Transformed result = transform(one.program, one.models, options);
  std::map<int, std::string> wanted = one.diagnostics;
  for (const Diagnostic& each : result.diagnostics) {
    const int line = each.span.file ? each.span.file->position_of(each.span.begin).line : 0;
    const auto expected = wanted.extract(line);
    if (!expected) {
      ADD_FAILURE() << render(each);
      continue;
    }
    const std::pair<std::string, std::string> parts =
        absl::StrSplit(expected.mapped(), absl::MaxSplits(": ", 1));
    EXPECT_EQ(parts.first, each.severity == Severity::Error ? "error" : "warning") << render(each);
    EXPECT_TRUE(contains(each.message, parts.second));
  }
  for (const auto& [line, text] : wanted) ADD_FAILURE() << "line " << line << " has no " << text;
  EXPECT_FALSE(one.queries.empty() && one.diagnostics.empty());
  for (const auto& [query, value] : one.queries) EXPECT_EQ(answer_of(*result.session, query), value) << query;
}

class MolaCases : public ::testing::TestWithParam<std::string> {};

TEST_P(MolaCases, Hold) {
  for (const Case& one : read_cases(GetParam())) check(one, {});
}

// Every term is then interned almost at once, where a later, equal one could find it.
TEST_P(MolaCases, HoldInOptimisedCodeUnderAnEagerCollector) {
  for (const Case& one : read_cases(GetParam())) {
    if (!one.queries.empty()) check(one, {.warm_up = 0, .collect_at_every_allocation = true});
  }
}

INSTANTIATE_TEST_SUITE_P(Files, MolaCases, ::testing::ValuesIn(files_below({"tests/mola/cases"}, ".mola")),
                         [](const auto& file) { return as_test_name(file.param); });

TEST(MolaRules, EachOfSection4HasACase) {
  std::set<int> covered;
  for (const Case& one : read_cases("tests/mola/cases/section-4.mola")) covered.insert(std::stoi(one.title));
  EXPECT_EQ(covered.size(), 21U);
  EXPECT_EQ(*covered.rbegin(), 21);
}

}  // namespace
}  // namespace lazuli::testing
