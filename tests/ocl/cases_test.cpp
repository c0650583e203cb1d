// Runs tests/ocl/cases/*.ocl. Each line there is `EXPRESSION  --> EXPECTATION`, where the expectation is
//
//   [lazily | strictly] (VALUE | invalid: PART OF THE REASON | error: PART OF THE MESSAGE) [with calls N...]
//
// A file may begin with `-- dialect: NAME`, `-- definitions: FILE` or `-- needs: built-ins`.
#include <absl/strings/match.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>
#include <gtest/gtest.h>

#include <regex>

#include "tests/ocl/harness.h"
#include "tests/support/files.h"

namespace lazuli::ocl::testing {
namespace {

using lazuli::testing::project_root;
using lazuli::testing::read_file;

struct Case {
  std::string expression;
  std::string expected;
  std::string calls;
};

struct CaseFile {
  Mode mode;
  bool needs_built_ins = false;
  std::vector<Case> cases;
};

bool consume(std::string& text, const std::string& prefix) {
  if (!text.starts_with(prefix)) return false;
  text.erase(0, prefix.size());
  return true;
}

CaseFile read_cases(const std::string& path, bool strict) {
  CaseFile file{.mode = {.strict = strict}};
  const std::vector<std::string> lines =
      absl::StrSplit(read_file(project_root() / path), '\n', absl::SkipEmpty());
  for (std::string line : lines) {
    if (consume(line, "-- definitions: ")) {
      file.mode.definitions = line;
    } else if (line.starts_with("--")) {
      if (consume(line, "-- dialect: ")) file.mode.dialect = dialect_named(line);
      file.needs_built_ins |= line == "-- needs: built-ins";
    } else {
      const std::pair<std::string, std::string> sides = absl::StrSplit(line, "  --> ");
      std::pair<std::string, std::string> outcome = absl::StrSplit(sides.second, " with calls ");
      consume(outcome.first, strict ? "strictly " : "lazily ");
      if (!consume(outcome.first, strict ? "lazily " : "strictly "))
        file.cases.push_back({sides.first, outcome.first, outcome.second});
    }
  }
  return file;
}

void check(const Case& one, const Answer& answer) {
  std::string expected = one.expected;
  const bool wants_invalid = consume(expected, "invalid: ");
  if (wants_invalid || consume(expected, "error: ")) {
    const bool is_that_kind = wants_invalid ? answer.is_invalid() : answer.is_error();
    EXPECT_TRUE(is_that_kind && absl::StrContains(answer.text, expected))
        << one.expression << "\ngave " << answer.text;
  } else {
    EXPECT_EQ(answer.text, expected) << one.expression;
  }
  if (!one.calls.empty()) {
    EXPECT_EQ(absl::StrJoin(answer.calls, " "), one.calls) << one.expression;
  }
}

class OclCases : public ::testing::TestWithParam<std::string> {
 protected:
  static void run(bool strict, Evaluator evaluator, bool twins) {
    CaseFile file = read_cases(GetParam(), strict);
    if (file.needs_built_ins && !twins) return;
    file.mode.evaluator = evaluator;
    file.mode.twins = twins;
    const Harness harness(file.mode);
    ASSERT_FALSE(file.cases.empty());
    for (const Case& one : file.cases) check(one, harness.answer(one.expression));
  }
};

TEST_P(OclCases, Lazily) { run(false, Evaluator::Native, true); }
TEST_P(OclCases, Strictly) { run(true, Evaluator::Native, true); }
TEST_P(OclCases, InterpretedWithoutTwins) { run(false, Evaluator::Interpreter, false); }

TEST_P(OclCases, OnRealMaude) {
  if (!has_maude()) GTEST_SKIP() << "maude is not installed";
  for (const bool strict : {false, true}) {
    const CaseFile file = read_cases(GetParam(), strict);
    if (file.needs_built_ins) return;
    std::vector<std::string> expressions;
    std::vector<std::string> expected;
    for (const Case& one : file.cases) {
      if (one.expected.starts_with("error: ")) continue;
      expressions.push_back(one.expression);
      expected.push_back(one.expected.starts_with("invalid: ") ? "invalid" : one.expected);
    }
    const std::vector<std::string> answers = Harness(file.mode).answers_of_maude(expressions);
    ASSERT_EQ(answers.size(), expected.size());
    for (std::size_t i = 0; i < answers.size(); ++i) EXPECT_EQ(answers[i], expected[i]) << expressions[i];
  }
}

INSTANTIATE_TEST_SUITE_P(Files, OclCases,
                         ::testing::ValuesIn(lazuli::testing::files_below({"tests/ocl/cases"}, ".ocl")),
                         [](const auto& file) { return std::filesystem::path(file.param).stem().string(); });

TEST(OclLaziness, EveryOperationInTheTableHasACase) {
  const std::string page = read_file(project_root() / "docs/ocl.md");
  const std::string cases = read_file(project_root() / "tests/ocl/cases/laziness.ocl");
  const std::size_t begin = page.find("| Operation | Reads");
  const std::vector<std::string> rows =
      absl::StrSplit(page.substr(begin, page.find("\n\n", begin) - begin), '\n');
  ASSERT_GT(rows.size(), 10U);
  const std::regex name("`(\\w+)`");
  for (const std::string& row : rows) {
    const std::string names = row.substr(0, row.find('|', 1));
    for (std::sregex_iterator each(names.begin(), names.end(), name); each != std::sregex_iterator();
         ++each) {
      EXPECT_TRUE(absl::StrContains(cases, (*each)[1].str() + "(")) << (*each)[1];
    }
  }
}

}  // namespace
}  // namespace lazuli::ocl::testing
