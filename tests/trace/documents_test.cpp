// LaTeX and Graphviz. The HTML page is tested in tests/playground.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

TEST(TraceDocument, LatexMarksTheRedexAndSuspendedTerms) {
  const std::string out = run_program({"trace", "--format", "latex", "examples/sieve.maude"}).out;
  EXPECT_THAT(out, HasSubstr(R"(\redex{sieve(2\ ::\ \suspended{from(3)})})"));
  EXPECT_TRUE(out.ends_with("\\end{document}\n"));
}

TEST(TraceDocument, LatexGetsUsersTextOnlyAsText) {
  const std::string out = run_program({"trace", "--format", "latex", "tests/trace/awkward.maude"}).out;
  EXPECT_THAT(
      out,
      HasSubstr(R"({\char92}N{\char38}lt;{\char37}{\char36}{\char35}{\char94}{\char126}\unicode{cebb}{λ})"));
  EXPECT_THAT(out, Not(HasSubstr("\\input")));
}

TEST(TraceDocument, GraphDrawsASharedTermOnce) {
  const std::string out = run_program({"trace", "--format", "dot", "--from", "2", "--steps", "1", "-"},
                                      "fmod A is pr NAT . op f : Nat -> Nat [strat (0)] . eq f(N:Nat) = "
                                      "N:Nat + N:Nat . endfm red f(2 * 3) .")
                              .out;
  EXPECT_THAT(
      out, HasSubstr("    n0 -> n1;\n    n0 -> n1;\n    n1 [label=\"_*_\", style=\"rounded,filled,bold\""));
  EXPECT_TRUE(out.ends_with("  }\n}\n"));
}

TEST(TraceDocument, GraphvizDrawsUsersTextAsItIs) {
  if (run_shell("command -v dot").status != 0) GTEST_SKIP() << "Graphviz is not installed";
  const ProgramResult drawn = run_shell("lazuli trace --format dot tests/trace/awkward.maude | dot -Tsvg");
  EXPECT_EQ(drawn.status, 0);
  EXPECT_THAT(drawn.out, HasSubstr(R"(>&lt;b&gt;\N&amp;lt;%$#^~λ</text>)"));
}

}  // namespace
}  // namespace lazuli::testing
