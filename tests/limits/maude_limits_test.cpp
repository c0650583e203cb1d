// Each limit of `lazuli run` is met quickly, is named, and leaves the next command unharmed.
#include <unistd.h>

#include "tests/support/outcomes.h"
#include "tests/support/sanitizers.h"
#include "tests/support/terminal.h"

namespace lazuli::testing {
namespace {

constexpr const char* growth = R"(set show command off .
fmod GROWTH is protecting CONVERSION .
  sort Tree .  op leaf : -> Tree .  op fork : Tree Tree -> Tree .  op n : Tree -> Tree .
  sort Heap .  subsort Nat < Heap .  op _;_ : Heap Heap -> Heap [assoc comm] .
  var N : Nat .  var S : String .  var T : Tree .
  op square : Nat -> Nat .                 eq square(N) = square(N * N) .
  op double : String -> Nat .              eq double(S) = double(S + S) .
  op doubled : Nat String -> String .      eq doubled(0, S) = S .  eq doubled(s N, S) = doubled(N, S + S) .
  op bush : Nat Tree -> Tree .             eq bush(0, T) = T .     eq bush(s N, T) = bush(N, fork(T, T)) .
  op tower : Nat -> Tree .                 eq tower(0) = leaf .    eq tower(s N) = n(tower(N)) .
  op huge : Nat -> Nat .                   eq huge(N) = (2 ^ 1000000) ^ N .
endfm
)";

constexpr const char* endless_power = "red modExp(3, 7 ^ 1000000, 11 ^ 1000000) .";

// The processor time is limited, so that a slow refusal fails however busy the machine is.
void expect_refusal(const std::string& line, const std::string& command, int status,
                    const std::string& message) {
  SCOPED_TRACE(line + ": " + command.substr(0, 60));
  const ProgramResult run =
      run_shell("ulimit -t 10; " + line, growth + command + "\nred in NAT : 40 + 2 .\n");
  expect_failure(run, status, message);
  EXPECT_TRUE(contains(run.out, "result NzNat: 42\n"));
}

void expect_memory_limit(const std::string& line) {
  expect_refusal(line, "red square(3) .", 3, "memory limit");
  expect_refusal(line, "red double(\"a\") .", 3, "memory limit");
  expect_refusal(line, "red (3 ^ 1000000) ^ 300 > 0 .", 3, "memory limit");
  expect_refusal(line, "red tower(1000000000) .", 3, "memory limit");
}

TEST(MaudeLimits, EndlessGrowthMeetsTheMemoryLimit) { expect_memory_limit("lazuli --max-memory 8M -"); }

TEST(MaudeLimits, EndlessGrowthMeetsTheSystemsLimit) {
  if (is_sanitized) GTEST_SKIP() << "a sanitizer cannot start under ulimit -v";
  expect_memory_limit("ulimit -v 100000; lazuli -");
}

TEST(MaudeLimits, AnIntegerHasAGreatestSize) {
  expect_refusal("lazuli -", "red huge(1000000) .", 3, "an integer would exceed");
}

TEST(MaudeLimits, AMillionOpenParenthesesAreOneError) {
  expect_refusal(within_kilobytes(400'000) + "lazuli -", "red " + repeated("(", 1'000'000) + " .", 2,
                 "never closed");
}

TEST(MaudeLimits, ExponentiallyManyParsesAreOneError) {
  expect_refusal(
      "lazuli -",
      "fmod A is sort S . op a : -> S . op __ : S S -> S . endfm\nred " + repeated("a ", 3000) + ".", 2,
      "too many readings");
}

TEST(MaudeLimits, AnExponentialPrintedFormIsRefused) {
  expect_refusal("ulimit -f 100; lazuli -", "red bush(200, leaf) .", 3, "too large to print");
}

TEST(MaudeLimits, AModuleCannotInstantiateItself) {
  expect_refusal("lazuli -", "fmod A{X :: TRIV} is pr A{List{X}} . endfm", 2, "depends on itself");
}

TEST(MaudeLimits, ADeepTermNeedsNoneOfTheSystemsStack) {
  const ProgramResult run = run_shell("ulimit -s 256; set -o pipefail; lazuli - | tail -n 1 | wc -c",
                                      growth + std::string("red tower(1000000) ."));
  EXPECT_EQ(run.status, 0);
  EXPECT_EQ(std::stoul(run.out), std::string("result Tree: leaf\n").size() + 3'000'000);
}

TEST(Timeout, StopsEveryKindOfLongWork) {
  std::string heap = "0";
  for (int number = 1; number < 60; ++number) heap += " ; " + std::to_string(number);
  const auto expect_timeout = [](const std::string& command) {
    expect_refusal("lazuli --timeout 0.1 - | tail -c 200; exit ${PIPESTATUS[0]}", command, 3, "time limit");
  };
  expect_timeout("match A:Heap ; B:Heap <=? " + heap + " such that A:Heap = B:Heap .");
  expect_timeout(endless_power);
  expect_timeout("red gcd((3 ^ 1000000) ^ 100, (5 ^ 1000000) ^ 70) .");
  expect_timeout("red huge(100) .");
  expect_timeout("red bush(31, leaf) .");
}

TEST(Timeout, StopsAParse) {
  expect_failure(run_program({"--timeout", "0.001", "-"}, "parse " + repeated("s ", 200'000) + "0 ."), 3,
                 "time limit");
}

TEST(Timeout, ChangesNoLongCalculation) {
  const std::string commands = growth + std::string(R"(set show timing off .
    red (-3 * huge(9)) rem 1000003 .
    red ((huge(5) * (1 - huge(5))) quo huge(5)) rem 1000003 .
    red modExp(3, 7 ^ 2200, 11 ^ 1800) .
    red ((3 ^ 400000) / (6 ^ 200000)) * (2 ^ 200000) == 3 ^ 200000 .
    red rat(string(- (3 ^ 400000), 7), 7) .)");
  const ProgramResult plain = run_program({"-"}, commands);
  const ProgramResult watched = run_program({"--timeout", "100", "-"}, commands);
  EXPECT_EQ(plain.errors + watched.errors, "");
  EXPECT_TRUE(contains(plain.out, "result Bool: true"));
  EXPECT_TRUE(plain.out == watched.out);
}

TEST(Strings, SearchingIsLinear) {
  const auto search = [](const std::string& term) {
    return run_shell("ulimit -t 5; lazuli -", growth + ("red " + term + " ."));
  };
  const std::string wanted = R"(doubled(20, "a") + "b")";
  const std::string text = R"(doubled(21, "a") + "b" + doubled(21, "a"))";
  expect_result(search("find(" + text + ", " + wanted + ", 0)"), "NzNat: 1048576");
  expect_result(search("rfind(" + text + ", " + wanted + ", 9999999)"), "NzNat: 1048576");
  expect_result(search("rfind(" + text + ", " + wanted + ", 1048575)"), "FindResult: notFound");
}

TEST(Interrupt, StopsABigIntegerOperation) {
  const TemporaryFolder home;
  Terminal terminal({}, home);
  terminal.await_prompt("Lazuli> ");
  terminal.type(endless_power + std::string("\n"));
  terminal.await("reduce in CONVERSION");
  // Time for the operands, so that the interrupt meets the power itself.
  usleep(200'000);
  terminal.type("\003");
  terminal.await("interrupted");
  terminal.await_prompt("Lazuli> ");
  terminal.type("red 40 + 2 .\n");
  terminal.await("result ");
  EXPECT_EQ(terminal.await("\r\n"), "NzNat: 42");
}

}  // namespace
}  // namespace lazuli::testing
