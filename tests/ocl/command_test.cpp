// `lazuli ocl` as a user meets it.
#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>
#include <gtest/gtest.h>

#include "tests/ocl/harness.h"
#include "tests/support/files.h"
#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

void expect_part(const std::string& text, const std::string& part) {
  EXPECT_TRUE(absl::StrContains(text, part)) << text << "\nlacks " << part;
}

TEST(OclCommand, ReportsAnErrorWithItsPlace) {
  const ProgramResult result = run_program({"ocl", "Set{1}.isEmpty()"});
  EXPECT_EQ(result.status, 2);
  EXPECT_EQ(result.out, "");
  expect_part(result.errors, "<expression>:1:8: error: ");
}

TEST(OclCommand, TakesAnExpressionThatStartsWithAMinus) {
  EXPECT_EQ(run_program({"ocl", "-1 + 3", "--strict"}).out, "2\n");
  EXPECT_EQ(run_program({"ocl", "-(1 + 3)"}).out, "-4\n");
}

TEST(OclCommand, InvalidIsAResultWithAReasonAndAPlace) {
  const ProgramResult result = run_program({"ocl", "--format", "json", "-f", "-"}, "2 *\n1 / 0");
  EXPECT_EQ(result.status, 0);
  expect_part(result.out, R"({"value": {"invalid": true, "reason": "division by zero")");
  expect_part(result.out, R"("line": 2, "column": 3}, "type": "Real"})");
}

TEST(OclCommand, ALimitIsNeverAValue) {
  const ProgramResult result =
      run_program({"ocl", "--max-rewrites", "100000", "Sequence{1..*}->select(n | n < 3)"});
  EXPECT_EQ(result.status, 3);
  EXPECT_EQ(result.out, "Sequence{1, 2\n");
  EXPECT_EQ(run_program({"ocl", "--timeout", "0.2", "Sequence{1..*}->exists(false).oclIsInvalid()"}).status,
            3);
}

TEST(OclCommand, PrintsAnInfiniteAnswerAsItComes) {
  EXPECT_EQ(run_shell("timeout 20 lazuli ocl 'Sequence{1..*}' | head -c 16").out, "Sequence{1, 2, 3");
  EXPECT_EQ(run_program({"ocl", "--take", "1", "--format", "json", "Set{Bag{1..*}}"}).out,
            R"j({"value": {"Set": [{"Bag": [1], "more": true}]}, "type": "Set(Bag(Integer))"})j"
            "\n");
}

TEST(OclCommand, APipelineRunsInConstantMemory) {
  const ProgramResult result =
      run_program({"ocl", "--max-memory", "48M",
                   "Sequence{1..6000000}->select(n | n.mod(3) = 0)->collect(n | n * n)->size()"});
  EXPECT_EQ(result.out, "2000000\n") << result.errors;
}

TEST(OclCommand, ABatchAnswersEveryRequest) {
  const ProgramResult result =
      run_program({"ocl", "--batch", "--stats"},
                  "nonsense\n{\"expr\": 1}\n{\"expr\": \"1 +\"}\n{\"expr\": \"1 + ''\"}\n" +
                      std::string(100000, '[') + "\n{\"expr\": \"Set{'\\\"\\n'}->select(true)\"}\n");
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(std::ranges::count(result.out, '\n'), 6);
  for (const char* kind : {"request", "syntax", "type"})
    expect_part(result.out, std::string(R"({"error": {"kind": ")") + kind);
  expect_part(result.out, R"({"value": {"Set": ["\"\n"]})");
  expect_part(result.out, R"("calls": [{"iterator": "select", "line": 2, "column": 5, "count": 1}])");
}

TEST(OclCommand, ThePromptHasItsCommands) {
  const ProgramResult result = run_program(
      {"ocl"},
      ":type Set{1, 2.0}\n:load examples/streams.ocl\n3.powers()->\nat(3)\n:term Set{1}->select(n | n > 0)\n"
      ":strict\nSequence{1, 1 / 0}->first()\n:laod x\n");
  expect_part(result.out, "Set(Real)\n9\n");
  expect_part(result.out, "apply(body#");
  expect_part(result.out, "invalid -- division by zero");
  expect_part(result.errors, "did you mean `:load`?");
  EXPECT_EQ(result.status, 2);
}

TEST(OclCommand, ReportsEveryBadDefinition) {
  const TemporaryFolder folder;
  const std::string path = folder.write(
      "bad.ocl",
      "context Integer\ndef: a : Integer = 'x'\ndef: b : Integer = (1\ndef: c : Integer = a + d\n");
  const ProgramResult result = run_program({"ocl", "-m", path, "1"});
  EXPECT_EQ(result.status, 2);
  for (const char* place : {"bad.ocl:2:20: error", "bad.ocl:4:1: error", "bad.ocl:4:24: error"})
    expect_part(result.errors, place);
}

TEST(OclLibrary, ChangingAnEquationChangesTheAnswer) {
  const TemporaryFolder folder;
  for (const std::string& path : files_below({"ocl-spec"}, ".maude")) {
    folder.write(
        std::filesystem::path(path).filename(),
        absl::StrReplaceAll(read_file(project_root() / path), {{"cells(S, N + 1)", "cells(S, N + 2)"}}));
  }
  EXPECT_EQ(run_program({"ocl", "Set{7, 8}->size()"}).out, "2\n");
  EXPECT_EQ(run_program({"ocl", "--library", folder.path(), "Set{7, 8}->size()"}).out, "4\n");
}

TEST(OclLibrary, AnExtensionReplacesAnEquationByItsLabel) {
  const TemporaryFolder folder;
  const std::string path = folder.write(
      "mine.maude",
      "fmod MINE is including OCL . eq [sum] : sum(C:Value) = total(elements(C:Value), 100) . endfm");
  EXPECT_EQ(run_program({"ocl", "-m", path, "Set{1, 2}->sum()"}).out, "103\n");
  if (!ocl::testing::has_maude()) return;
  const ProgramResult result =
      run_shell("lazuli ocl --emit-maude -m '" + path + "' 'Set{1, 2}->sum()' | maude -no-banner -batch");
  expect_part(result.out, "result String: \"103\"");
  EXPECT_EQ(result.errors, "");
}

TEST(OclLibrary, AFaultyExtensionIsExplained) {
  const TemporaryFolder folder;
  const auto errors_of = [&](const std::string& declaration) {
    const ProgramResult result = run_program(
        {"ocl", "-m",
         folder.write("mine.maude", "fmod MINE is including OCL .\n" + declaration + " .\nendfm"), "1.f()"});
    EXPECT_EQ(result.status, 2);
    return result.errors;
  };
  expect_part(errors_of(R"(op f : Value -> Value [metadata "ocl Integer.f() : Integr"])"),
              "unknown type `Integr`");
  expect_part(errors_of(R"(op f : Value Value -> Value [metadata "ocl Integer.f() : Integer"])"),
              "must be declared as `Value -> Value`");
  expect_part(errors_of(R"(op f : Value -> Value [metadata "ocl Integer.f() : Integer"])"),
              "no equation applies to a call of `f`");
}

TEST(OclLibrary, TheReferenceIsCurrent) {
  EXPECT_EQ(run_program({"ocl", "--reference"}).out, read_file(project_root() / "docs/ocl-library.md"))
      << "run: lazuli ocl --reference > docs/ocl-library.md";
}

TEST(OclLibrary, RealMaudeLoadsItWithoutAWarning) {
  if (!ocl::testing::has_maude()) GTEST_SKIP() << "maude is not installed";
  for (const std::string mode : {"lazy", "strict"}) {
    const ProgramResult result =
        run_shell("maude -no-banner -batch ocl-spec/" + mode + ".maude examples/more-operations.maude",
                  "red size(oclAsSet(1)) .\n");
    EXPECT_EQ(result.errors, "");
    expect_part(result.out, "result NzNat: 1");
  }
}

}  // namespace
}  // namespace lazuli::testing
