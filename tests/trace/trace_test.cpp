#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/expectations.h"
#include "tests/support/program.h"
#include "tests/support/terminal.h"

namespace lazuli::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

// Traces one term in the first module of conditions.maude.
ProgramResult trace(const std::string& term, std::vector<std::string> options) {
  const std::string text = read_file(project_root() / "tests/trace/conditions.maude");
  options.insert(options.begin(), {"trace", "-"});
  return run_program(options, text.substr(0, text.find("\nreduce ")) + "reduce " + term + " .");
}

// The lines of a brief trace, without its heading, counts and result.
std::vector<std::string> steps(const std::string& term, std::vector<std::string> options = {}) {
  options.emplace_back("--brief");
  const std::vector<std::string> lines = lines_of(trace(term, options).out);
  return {lines.begin() + 1, lines.end() - 2};
}

TEST(Trace, NestsConditionsAlsoThoseThatFail) {
  EXPECT_THAT(steps("coprime(4, 2)"), ElementsAre("  ?  ⟦coprime(4, 2)⟧   [coprime] if euclid(4, 2) = 1",
                                                  "     │  ?  ⟦euclid(4, 2)⟧   [left] if 4 > 2",
                                                  "     │     │  1. ⟦4 > 2⟧   built-in _>_",  //
                                                  "     │     holds",                         //
                                                  "     │  2. ⟦euclid(4, 2)⟧   [left]",       //
                                                  "     │  3. euclid(⟦sd(2, 4)⟧, 2)   built-in sd",
                                                  "     │  4. ⟦euclid(2, 2)⟧   [same]",  //
                                                  "     fails: 2 is not 1",              //
                                                  "  5. ⟦coprime(4, 2)⟧   [common-factor]"));
}

TEST(Trace, MarksAReusedResultUnlessSharingIsOff) {
  EXPECT_THAT(steps("twice(3 * 5)"),
              ElementsAre("  1. ⟦twice(‹3 * 5›)⟧   [twice]", "  2. ⟦3 * 5⟧ + 3 * 5   built-in _*_",
                          "  3. 15 + ⟦3 * 5⟧   reuse of step 2", "  4. ⟦15 + 15⟧   built-in _+_"));
  EXPECT_EQ(steps("twice(3 * 5)", {"--no-sharing"}).at(2), "  3. 15 + ⟦3 * 5⟧   built-in _*_");
  EXPECT_EQ(steps("twice(3 * 5)", {"--strict"}).at(0), "  1. twice(⟦3 * 5⟧)   built-in _*_");
  EXPECT_EQ(steps("fib(20)", {"--label", "fib"}).size(), 19);
}

TEST(Trace, FiltersKeepTheNumbersOfSteps) {
  EXPECT_THAT(steps("coprime(4, 2)", {"--depth", "0"}),
              ElementsAre("  5. ⟦coprime(4, 2)⟧   [common-factor]"));
  EXPECT_THAT(steps("coprime(4, 2)", {"--label", "same"}), ElementsAre("     │  4. ⟦euclid(2, 2)⟧   [same]"));
  EXPECT_THAT(steps("twice(3 * 5)", {"--op", "_+_"}), ElementsAre("  4. ⟦15 + 15⟧   built-in _+_"));
  EXPECT_THAT(steps("twice(3 * 5)", {"--from", "4"}), ElementsAre("  4. ⟦15 + 15⟧   built-in _+_"));
  EXPECT_THAT(steps("twice(3 * 5)", {"--term-depth", "0", "--no-builtins"}),
              ElementsAre("  1. ⟦twice(‹3 * 5›)⟧   [twice]"));
}

TEST(Trace, RefusesWhatItCannotDo) {
  const auto error_of = [](const ProgramResult& result) { return result.status == 2 ? result.errors : ""; };
  EXPECT_THAT(error_of(trace("fib(1)", {"--label", "twise"})),
              HasSubstr("no equation has the label 'twise'; did you mean 'twice'?"));
  EXPECT_THAT(error_of(trace("fib(1)", {"--op", "euklid"})), HasSubstr("did you mean 'euclid'?"));
  EXPECT_THAT(error_of(trace("fob(1)", {"--format", "html"})), HasSubstr("unknown operator 'fob'"));
  EXPECT_THAT(error_of(run_program({"trace", "-"}, "fmod A is endfm")),
              HasSubstr("there is nothing to trace"));
  EXPECT_THAT(error_of(run_program({"trace"})), HasSubstr("give a Maude file"));
  EXPECT_THAT(error_of(run_program({"trace", "-e", "1 +"})), HasSubstr("<expression>:1:4: error"));
}

TEST(Trace, StopsAtALimitAlsoWhenAFilterKeepsItSilent) {
  const ProgramResult stopped = trace("fib(20)", {"--steps", "2", "--brief"});
  EXPECT_EQ(stopped.status, 3);
  EXPECT_EQ(lines_of(stopped.out).back(), "stopped after 2 rewrites");
  EXPECT_THAT(stopped.errors, HasSubstr("the limit of 2 steps (--steps) was reached"));
  EXPECT_EQ(trace("twice(1)", {"--steps", "2"}).status, 0);
  EXPECT_EQ(
      run_program({"trace", "--strict", "--label", "first", "--max-rewrites", "5000", "examples/sieve.maude"})
          .status,
      3);
}

TEST(Trace, ElidesLongDeepAndHeavilySharedTermsAroundTheRedex) {
  std::string bag = "1";
  for (int number = 2; number < 300; ++number) bag += " ; " + std::to_string(number);
  EXPECT_THAT(steps(bag + " ; fib(1)", {"--width", "30"}).at(0),
              ::testing::MatchesRegex("  1. … ; .* ; 299 ; ⟦fib.1.⟧.{10}"));

  const ProgramResult doubled = run_program({"trace", "--brief", "--no-builtins", "--width", "40", "-"}, R"(
    fmod TREE is pr NAT . sort T . op leaf : -> T . op node : T T -> T . op grow : Nat T -> Nat .
      eq grow(0, X:T) = 0 . eq grow(s N:Nat, X:T) = 1 + grow(N:Nat, node(X:T, X:T)) . endfm
    red grow(3000, leaf) .)");
  EXPECT_EQ(lines_of(doubled.out).back(), "result NzNat: 3000");
  for (const std::string& line : lines_of(doubled.out)) ASSERT_LT(line.size(), 160) << line;
}

TEST(Trace, IsSwitchedOnAndOffInAFile) {
  const ProgramResult result = run_program({"run", "-"}, R"(set show timing off . set show command off .
    set trace on . set trace brief on .
    red 1 + 2 .
    set trace off . set profile on .
    red 3 + 4 .)");
  EXPECT_THAT(lines_of(result.out),
              ElementsAre("  1. ⟦1 + 2⟧   built-in _+_", "rewrites: 1", "result NzNat: 3", "rewrites: 1",
                          "result NzNat: 7", "         1 100.0%  built-ins"));
}

TEST(Trace, ProfileCountsByEquation) {
  EXPECT_THAT(trace("euclid(9, 3)", {"--profile"}).out,
              ::testing::ContainsRegex(R"( 2 +[0-9.]+%  \[left\] euclid\(M, N\) = …)"));
  EXPECT_THAT(run_program({"trace", "--profile", "-e", "Sequence{1..7}->select(n | n > 2)"}).out,
              ::testing::ContainsRegex(R"( 7 +[0-9.]+%  \[select-next\])"));
}

TEST(Trace, HintsAtAStuckResultOnlyOnATerminal) {
  const std::string file = project_root() / "examples/playground/5-stuck.maude";
  const TemporaryFolder home;
  Terminal terminal({file}, home);
  terminal.await("the result is stuck at first(‹from(7)›)");
  terminal.await("strat (1 0) would evaluate it");
  EXPECT_EQ(terminal.await_exit(), 0);
  const ProgramResult piped = run_program({file});
  EXPECT_THAT(piped.out + piped.errors, Not(HasSubstr("stuck at")));
  EXPECT_THAT(run_program({"trace", file}).out,
              HasSubstr("the strat (0) of first leaves from(7) unevaluated"));
}

}  // namespace
}  // namespace lazuli::testing
