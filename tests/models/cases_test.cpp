// Runs tests/models/cases/*.ocl, lazily and strictly. A line there is one of
//
//   -- models: FILE...      from tests/models/files, or from the root if the name has a folder
//   -- dialect: NAME        before the models
//   -- self: OBJECT
//   EXPRESSION  --> [lazily] (VALUE | invalid: PART OF THE REASON | error: PART OF THE MESSAGE)
#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <gtest/gtest.h>

#include "tests/models/answers.h"
#include "tests/support/expectations.h"
#include "tests/support/files.h"

namespace lazuli::testing {
namespace {

bool take_prefix(std::string& text, const std::string& prefix) {
  if (!text.starts_with(prefix)) return false;
  text.erase(0, prefix.size());
  return true;
}

class CaseRunner {
 public:
  explicit CaseRunner(bool strict) : strict_(strict) {}

  void run(std::string line) {
    if (take_prefix(line, "-- dialect: ")) {
      dialect_ = ocl::dialect_named(line);
      return;
    }
    if (take_prefix(line, "-- models: ")) return load(line);
    if (line.empty() || (line.starts_with("--") && !line.starts_with("-- self: "))) return;
    ASSERT_TRUE(session_);
    if (take_prefix(line, "-- self: ")) {
      const std::vector<model::ObjectId> found = model::objects_named(session_->model(), line);
      ASSERT_EQ(found.size(), 1U) << line;
      self_ = found[0];
      return;
    }
    auto [expression, expected] = std::pair<std::string, std::string>(absl::StrSplit(line, "  --> "));
    if (take_prefix(expected, "lazily ") && strict_) return;
    const std::string actual = answer_of(*session_, expression, self_);
    const bool wants_invalid = take_prefix(expected, "invalid: ");
    if (wants_invalid || take_prefix(expected, "error: ")) {
      EXPECT_TRUE(actual.starts_with(wants_invalid ? "invalid" : "error: ") &&
                  absl::StrContains(actual, expected))
          << expression << "\ngave " << actual;
    } else {
      EXPECT_EQ(actual, expected) << expression;
    }
  }

 private:
  void load(const std::string& names) {
    ocl::SessionOptions options = {.dialect = dialect_, .strict = strict_};
    for (const std::string& name : std::vector<std::string>(absl::StrSplit(names, ' '))) {
      options.files.push_back(project_root() / (absl::StrContains(name, '/') ? "" : "tests/models/files") /
                              name);
    }
    self_.reset();
    session_ = load_session(options);
  }

  bool strict_;
  ocl::Dialect dialect_ = ocl::Dialect::Ocl24;
  std::unique_ptr<ocl::Session> session_;
  std::optional<model::ObjectId> self_;
};

class ModelCases : public ::testing::TestWithParam<std::string> {};

TEST_P(ModelCases, GiveTheirValues) {
  for (const bool strict : {false, true}) {
    SCOPED_TRACE(strict ? "strictly" : "lazily");
    CaseRunner runner(strict);
    for (const std::string& line : lines_of(read_file(project_root() / GetParam()))) runner.run(line);
  }
}

INSTANTIATE_TEST_SUITE_P(Files, ModelCases, ::testing::ValuesIn(files_below({"tests/models/cases"}, ".ocl")),
                         [](const auto& file) { return as_test_name(file.param); });

}  // namespace
}  // namespace lazuli::testing
