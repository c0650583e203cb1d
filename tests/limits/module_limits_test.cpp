// Limits that are met while modules are read, and on terms that only sharing makes possible.
#include <absl/strings/substitute.h>

#include "tests/support/files.h"
#include "tests/support/outcomes.h"
#include "tests/support/sanitizers.h"

namespace lazuli::testing {
namespace {

ProgramResult run_within_bounds(const std::string& arguments, const std::string& input = "") {
  return run_shell(within_kilobytes(400'000) + "ulimit -t 20; lazuli " + arguments, input);
}

std::string slow_to_parse() {
  return "fmod SLOW is sort S . ops a b : -> S . op __ : S S -> S .\neq b =" +
         repeated("\n" + repeated("a ", 30), 100) + ". endfm\n";
}

TEST(ModuleLimits, FilesLoadEachOtherTwoHundredDeep) {
  const TemporaryFolder folder;
  for (int number = 0; number < 200; ++number)
    folder.write(std::to_string(number) + ".maude", "load " + std::to_string(number + 1));
  folder.write("200.maude", "red 40 + 2 .");
  expect_result(run_within_bounds(folder.path() / "1.maude"), "NzNat: 42");
  expect_failure(run_within_bounds(folder.path() / "0.maude"), 2, "nest at most 200 deep");
}

TEST(ModuleLimits, ThreeHundredImportsAreElaboratedTogether) {
  // Defining the first module again makes all the others stale.
  const auto chain = [](int length) {
    const std::string first = "fmod M1 is sort S . op a : -> S . endfm\n";
    std::string text = "set include BOOL off .\n" + first;
    for (int number = 2; number <= length; ++number)
      text += "fmod M" + std::to_string(number) + " is pr M" + std::to_string(number - 1) + " . endfm\n";
    return text + first + "red in M" + std::to_string(length) + " : a .\n";
  };
  expect_result(run_within_bounds("-", chain(301)), "S: a");
  expect_failure(run_within_bounds("-", chain(302)), 2, "nest at most 300 deep");
}

TEST(ModuleLimits, InstancesThatDoubleMeetTheLimitOnSortsOrTime) {
  std::string text = R"(set include BOOL off .  fmod M0{X :: TRIV} is sort S{X} . endfm
    view P{X :: TRIV} from TRIV to M0{X} is sort Elt to S{X} . endv
    view Q{X :: TRIV} from TRIV to M0{X} is sort Elt to S{X} . endv)";
  for (int number = 1; number < 30; ++number)
    text +=
        absl::Substitute("\nfmod M$0{X :: TRIV} is pr M$1{P{X}} . pr M$1{Q{X}} . endfm", number, number - 1);
  expect_failure(run_shell("ulimit -t 60; lazuli -", text), 2, "at most 32766 sorts");
  expect_failure(run_shell("ulimit -t 60; lazuli --timeout 0.001 -", text), 3, "time limit");
}

TEST(ModuleLimits, AnAssociativeTermHasAGreatestLength) {
  const auto doubled = [](int times) {
    return "fmod A is pr NAT . sort L . op a : -> L . op __ : L L -> L [assoc] . op f : Nat L -> Nat .\n"
           "eq f(0, X:L) = 42 . eq f(s N:Nat, X:L) = f(N:Nat, X:L X:L) . endfm red f(" +
           std::to_string(times) + ", a) .";
  };
  expect_result(run_within_bounds("-", doubled(37)), "NzNat: 42");
  expect_failure(run_within_bounds("-", doubled(38)), 3, "limit of 137438953472 arguments");
}

TEST(ModuleLimits, ATraceNestsFifteenHundredConditions) {
  const auto nested = [](int depth) {
    return "fmod A is pr NAT . op f : Nat -> Nat . eq f(0) = 42 . ceq f(s N:Nat) = 42 if f(N:Nat) = 42 . "
           "endfm\n"
           "red f(" +
           std::to_string(depth) + ") .";
  };
  expect_result(run_within_bounds("trace --depth 0 -", nested(1499)), "NzNat: 42");
  expect_failure(run_within_bounds("trace --depth 0 -", nested(1501)), 3, "1500 nested conditions");
}

TEST(Timeout, StopsTheParseOfAnEquationAndNothingRunsInTheModuleBefore) {
  const ProgramResult run =
      run_within_bounds("--timeout 0.01 -", "fmod FIRST is sort T . op b : -> T . endfm\n" + slow_to_parse() +
                                                "red b .\nred in NAT : 40 + 2 .\n");
  expect_failure(run, 3, "(--timeout) was reached while parsing <standard input>:3");
  EXPECT_FALSE(contains(run.out, ": b"));
  EXPECT_TRUE(contains(run.out, "result NzNat: 42"));

  const TemporaryFolder folder;
  expect_failure(run_within_bounds("ocl --timeout 0.01 1 -m " + folder.write("slow.maude", slow_to_parse())),
                 3, "time limit");
}

TEST(Timeout, IsForEachStatementAndNotForItsModule) {
  std::string module = "fmod A is pr NAT . op f : Nat -> Nat .\n";
  for (int number = 0; number < 30'000; ++number)
    module += "eq f(" + std::to_string(number) + ") = 1 + 2 * 3 .\n";
  const ProgramResult run = run_within_bounds("--timeout 0.1 -", module + "endfm parse f(1) .");
  EXPECT_EQ(run.errors + run.out, "Nat: f(1)\n");
}

}  // namespace
}  // namespace lazuli::testing
