#include <absl/strings/str_replace.h>
#include <gtest/gtest.h>

#include "engine/source/read_source.h"
#include "strategies/lint/files.h"
#include "tests/support/expectations.h"
#include "tests/support/files.h"
#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

class LintFile : public ::testing::TestWithParam<std::string> {};

TEST_P(LintFile, FindsWhatItsCommentsSay) {
  Library library;
  Diagnostics diagnostics;
  const SourcePtr file = read_source(project_root() / GetParam(), diagnostics);
  const std::vector<lint::Finding> findings = lint::examine_files({file}, library, diagnostics).findings();
  for (const Diagnostic& diagnostic : diagnostics.take()) ADD_FAILURE() << render(diagnostic);
  const Expectations expected = read_expectations(std::string(file->text()));
  std::size_t met = 0;
  for (const lint::Finding& finding : findings) {
    std::string text = finding.diagnostic.message + " [" + finding.check + "]";
    for (const std::string& note : finding.diagnostic.notes) text += "\n" + note;
    const std::size_t before = met;
    for (const ExpectedDiagnostic& wanted : expected.findings) {
      if (wanted.line != file->position_of(finding.diagnostic.span.begin).line ||
          wanted.severity != finding.check)
        continue;
      EXPECT_NE(text.find(wanted.text), std::string::npos) << wanted.text << "\nis not in\n" << text;
      ++met;
    }
    EXPECT_GT(met, before) << "unexpected: " << render(finding.diagnostic);
  }
  EXPECT_EQ(met, expected.findings.size());
}

INSTANTIATE_TEST_SUITE_P(All, LintFile, ::testing::ValuesIn(files_below({"tests/lint"}, ".maude")),
                         [](const auto& test) { return as_test_name(test.param); });

bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

ProgramResult lint_sieve_with(const std::string& old_text, const std::string& new_text) {
  const std::string sieve = read_file(project_root() / "examples/sieve.maude");
  return run_program({"lint", "-"}, absl::StrReplaceAll(sieve, {{old_text, new_text}}));
}

TEST(Lint, FindsNothingInTheProjectsOwnEquations) {
  for (const std::string files : {"prelude/*.maude", "ocl-spec/*.maude", "examples/*.maude"}) {
    const ProgramResult result = run_shell("lazuli lint " + files);
    EXPECT_EQ(result.status, 0) << result.out << result.errors;
    EXPECT_TRUE(has(result.out, "No fault found in "));
    EXPECT_FALSE(has(result.out, " in 0 equations"));
  }
}

TEST(Lint, SaysWhatIsWrongWithAnEagerSieve) {
  const ProgramResult result = lint_sieve_with("ctor strat (0)", "ctor");
  EXPECT_EQ(result.status, 1);
  EXPECT_TRUE(has(result.out, "'_::_' evaluates the argument that holds from(s N)")) << result.out;
  EXPECT_TRUE(has(result.out, "'strat (0)'"));
  EXPECT_TRUE(has(result.out, "1 fault found"));
}

TEST(Lint, SaysWhatIsWrongWithALazyFirst) {
  const ProgramResult result = lint_sieve_with("first : Stream -> Nat", "first : Stream -> Nat [strat (0)]");
  EXPECT_EQ(result.status, 1);
  EXPECT_TRUE(has(result.out, "needs argument 1 of 'first' to be evaluated")) << result.out;
}

TEST(Lint, LeavesOutModulesWithErrors) {
  const ProgramResult result = run_program({"lint", "-"}, R"(
    fmod BROKEN is op f : Bool -> Bool . eq f(true) = true . eq f(false) = flase . endfm
    fmod USER is protecting BROKEN . endfm)");
  EXPECT_EQ(result.status, 2);
  EXPECT_TRUE(has(result.errors, "flase"));
  EXPECT_TRUE(has(result.out, "modules that have errors, or import one that has: 'BROKEN', 'USER'"))
      << result.out;
  EXPECT_FALSE(has(result.out, "missing-case"));
}

TEST(Lint, ExaminesEachDefinitionOfAModuleAndRunsNoCommand) {
  const ProgramResult result = run_program({"lint", "-"}, R"(
    fmod M is op f : Bool -> Bool . eq f(true) = true . endfm
    reduce f(true) .
    fmod M is op g : Bool -> Bool . eq g(false) = true . endfm)");
  EXPECT_TRUE(has(result.out, "f(false) is stuck") && has(result.out, "g(true) is stuck")) << result.out;
  EXPECT_FALSE(has(result.out, "result"));
}

TEST(Lint, SaysWhatItDidNotAnalyse) {
  const ProgramResult result = run_program({"lint", "--verbose", "-"}, R"(fmod M is protecting NAT .
    op f : Nat -> Nat .
    ceq f(N:Nat) = 0 if N:Nat * N:Nat =/= 1369 . endfm)");
  EXPECT_EQ(result.status, 0);
  EXPECT_TRUE(has(result.out, "not analysed: cases that depend on conditions")) << result.out;
  EXPECT_TRUE(has(result.out, ">:2: f"));
}

TEST(Lint, RefusesAFileThatIsNotThere) { EXPECT_EQ(run_program({"lint", "nothing.maude"}).status, 2); }

}  // namespace
}  // namespace lazuli::testing
