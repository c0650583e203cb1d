#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/expectations.h"
#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

using ::testing::Contains;
using ::testing::ContainsRegex;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

// What one stage of a query does.
std::vector<std::string> flow_at(const std::string& stage, const std::string& query,
                                 std::vector<std::string> options = {}) {
  options.insert(options.begin(), {"trace", "--pipeline", "--op", stage, "-e", query});
  std::vector<std::string> notes;
  for (const std::string& line : lines_of(run_program(options).out)) {
    if (line.starts_with(" ")) notes.push_back(line.substr(line.rfind("  ") + 2));
  }
  return notes;
}

// The elements and buffers of table 3 in "Lazy Evaluation for OCL" (Tisi, Douence and Wagelaar).
TEST(QueryTrace, PowersOfTwoAndSquaresFillTwoBuffers) {
  EXPECT_THAT(flow_at("intersection",
                      "2.powers()->asSet()->intersection(Set{1..*}->collect(n | n * n))->asSequence()->at(4)",
                      {"-m", "examples/streams.ocl"}),
              ::testing::ElementsAreArray({
                  "reads 1 on the left; buffers {} and {}",
                  "reads 1 on the right; buffers {1} and {}",
                  "yields 1",
                  "reads 2 on the left; buffers {} and {}",
                  "reads 4 on the right; buffers {2} and {}",
                  "reads 4 on the left; buffers {2} and {4}",
                  "yields 4",
                  "reads 9 on the right; buffers {2} and {}",
                  "reads 8 on the left; buffers {2} and {9}",
                  "reads 16 on the right; buffers {2, 8} and {9}",
                  "reads 16 on the left; buffers {2, 8} and {9, 16}",
                  "yields 16",
                  "reads 25 on the right; buffers {2, 8} and {9}",
                  "reads 32 on the left; buffers {2, 8} and {9, 25}",
                  "reads 36 on the right; buffers {2, 8, 32} and {9, 25}",
                  "reads 64 on the left; buffers {2, 8, 32} and {9, 25, 36}",
                  "reads 49 on the right; buffers {2, 8, 32, 64} and {9, 25, 36}",
                  "reads 128 on the left; buffers {2, 8, 32, 64} and {9, 25, 36, 49}",
                  "reads 64 on the right; buffers {2, 8, 32, 64, 128} and {9, 25, 36, 49}",
                  "yields 64",
              }));
}

TEST(QueryTrace, PipelineShowsWhatLazinessSkipped) {
  const std::string query = "Sequence{1..3}->collect(n | n * n)->at(2)";
  EXPECT_THAT(flow_at("collect", query), ElementsAre("yields ‹not evaluated›", "yields ‹4›", "body(2) = 4"));
  EXPECT_THAT(
      flow_at("collect", query, {"--strict"}),
      ElementsAre("yields ‹1›", "body(1) = 1", "yields ‹4›", "body(2) = 4", "yields ‹9›", "body(3) = 9"));
}

TEST(QueryTrace, PipelineShowsEachOfSeveralEqualElements) {
  EXPECT_THAT(flow_at("Sequence{1, 1, 1}", "Sequence{1, 1, 1}->sum()"),
              ElementsAre("yields 1", "yields 1", "yields 1"));
}

TEST(QueryTrace, AStepThatRunsLateStillPointsAtItsTextAndEquation) {
  const std::string out =
      run_program({"trace", "--label", "select-next", "-e", "Sequence{1..*}\n  ->select(n | n > 0)->first()"})
          .out;
  EXPECT_THAT(out, ContainsRegex(R"(by    \[select-next\] [^
]*\(ocl-spec/iterators.maude:[0-9]+\)
     for   select 2:5
)"));
}

TEST(QueryTrace, NamesTheObjectsOfAModel) {
  EXPECT_THAT(flow_at("select", "Employee.allInstances()->select(e | e.age > 0)->notEmpty()",
                      {"-m", "examples/company/company.use", "-m", "examples/company/staff.soil"}),
              Contains(ContainsRegex(R"(^body\([a-z]+\) = true$)")));
  EXPECT_THAT(flow_at("staff", "Department.allInstances().staff->notEmpty()",
                      {"-m", "examples/company/company.use", "-m", "examples/company/staff.soil"}),
              ElementsAre("body(research) = a collection", "yields chief"));
}

TEST(QueryTrace, ExplainsWhereAnExtensionIsStuck) {
  const ProgramResult result = run_shell(
      "lazuli trace -m tests/trace/partial-operation.maude -e 'Sequence{2, 3}->collect(n | n.half())'");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.out, HasSubstr("stuck at half(3)\n  [half] "));
  EXPECT_THAT(result.out, HasSubstr("the condition 3 rem 2 = 0 fails: 1 is not 0"));
}

TEST(QueryTrace, AnEndlessPipelineStopsWithItsRows) {
  const ProgramResult result = run_program({"trace", "--pipeline", "--steps", "3", "-e", "Sequence{1..*}"});
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.out, HasSubstr("yields 3\nstopped after"));
}

}  // namespace
}  // namespace lazuli::testing
