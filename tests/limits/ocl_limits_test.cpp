// Limits and faults of `lazuli ocl`, and what a batch does after them.
#include "tests/support/files.h"
#include "tests/support/outcomes.h"
#include "tests/support/sanitizers.h"

namespace lazuli::testing {
namespace {

std::string request(const std::string& expression) { return R"({"expr": ")" + expression + "\"}\n"; }

TEST(BatchLimits, TheNextRequestIsAnswered) {
  if (is_sanitized) GTEST_SKIP() << "a sanitizer cannot start under ulimit -v";
  for (const char* expression : {"Sequence{1..99}->iterate(i; a : Integer = 3 | a * a)",
                                 "Sequence{1..99}->iterate(i; a : String = 'a' | a + a)",
                                 "Sequence{1..99}->iterate(i; a : OclAny = 3 | Sequence{a, a})"}) {
    const ProgramResult run =
        run_shell("ulimit -v 80000 -t 10; lazuli ocl --batch", request(expression) + request("40 + 2"));
    EXPECT_EQ(run.status, 0);
    EXPECT_TRUE(contains(run.out, R"({"error": {"kind": "limit")"));
    EXPECT_TRUE(contains(run.out, "\n{\"value\": 42,"));
  }
}

TEST(BatchLimits, ManyQueriesLeaveNothingBehind) {
  if (is_sanitized) GTEST_SKIP() << "a sanitizer holds on to freed memory";
  // Prints the process's private memory in KB, after 100 different queries and after 600 more.
  const ProgramResult run = run_shell(R"sh(
    coproc { exec lazuli ocl --batch; }
    for ((i = 1; i <= 700; ++i)); do
      echo "{\"expr\": \"Set{1..9}->collect(v$i | Tuple{p$i = 's$i'.isMatch('s$i+'), q = v$i * $i})->size()\"}" >&"${COPROC[1]}"
      read -r answer <&"${COPROC[0]}"
      [[ $answer == '{"value": 9,'* ]] || { echo "$answer" >&2; exit 1; }
      if ((i == 100 || i == 700)); then awk '/RssAnon/ { print $2 }' "/proc/$COPROC_PID/status"; fi
    done)sh");
  ASSERT_EQ(run.errors, "");
  EXPECT_LT(std::stol(run.out.substr(run.out.find('\n'))) - std::stol(run.out), 300);
}

TEST(OclLimits, AMillionOpenParenthesesAreOneError) {
  expect_failure(run_shell(within_kilobytes(100'000) + "lazuli ocl -f -", repeated("(", 1'000'000)), 2,
                 "nested more than");
}

TEST(OclLimits, AnAnswerInJsonIsWithinTheMemoryLimit) {
  const std::string query = "Sequence{1..999999}";
  const ProgramResult json = run_program({"ocl", "--format", "json", "--max-memory", "4M", query});
  EXPECT_EQ(json.status, 3);
  EXPECT_TRUE(contains(json.out, R"("kind": "limit")"));
  EXPECT_TRUE(run_program({"ocl", "--max-memory", "4M", query}).out.ends_with(", 999999}\n"));
}

TEST(OclLimits, AnXmlEntityBombIsRefused) {
  std::string bomb = "<!DOCTYPE g [<!ENTITY e0 'ha'>";
  for (int level = 1; level < 12; ++level) {
    bomb += "<!ENTITY e" + std::to_string(level) + " '" +
            repeated("&e" + std::to_string(level - 1) + ";", 10) + "'>";
  }
  bomb += "]><g:Garden xmlns:g='urn:test:garden'><beds label='&e11;'/></g:Garden>";
  const TemporaryFolder folder;
  expect_failure(run_shell(within_kilobytes(100'000) +
                           "ulimit -t 10; lazuli ocl -m tests/models/files/garden.ecore -m " +
                           folder.write("bomb.xmi", bomb) + " 1"),
                 2, "entities expand");
}

TEST(OclExtension, AStuckCallIsNeverAValue) {
  const TemporaryFolder folder;
  const std::string file = folder.write("half.maude", R"(fmod HALF is including OCL .
    op half : Value -> Value [metadata "ocl Integer.half() : Integer"] .
    op next : Value -> Value [metadata "ocl Integer.next() : Integer"] .
    op helper : Value -> Value .
    eq half(4) = 2 .  eq helper(4) = 4 .  eq next(X:Value) = plus(1, helper(X:Value)) .
  endfm)");
  for (const char* expression :
       {"1 + 3.half()", "3.half() = 1", "3.half().oclIsInvalid()", "Set{3.half(), 1}->size()"})
    expect_failure(run_program({"ocl", "-m", file, expression}), 2,
                   "no equation applies to a call of `half`");
  expect_failure(run_program({"ocl", "-m", file, "3.next()"}), 2,
                 "no equation applies to a call of `helper`");
  EXPECT_EQ(run_program({"ocl", "-m", file, "4.half() + 4.next()"}).out, "7\n");
}

}  // namespace
}  // namespace lazuli::testing
