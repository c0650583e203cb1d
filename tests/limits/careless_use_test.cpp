// Odd files and paths, pasted text, and output that has nowhere to go.
#include <absl/strings/ascii.h>

#include "tests/support/files.h"
#include "tests/support/outcomes.h"
#include "tests/support/sanitizers.h"

namespace lazuli::testing {
namespace {

TEST(Files, ABinaryOrOversizedFileIsRefusedAtOnce) {
  expect_failure(run_shell(within_kilobytes(100'000) + "lazuli /dev/zero"), 2, "not a text file");
  const TemporaryFolder folder;
  const std::string file = folder.write("large.maude", "");
  std::filesystem::resize_file(file, std::uintmax_t{2} << 30);
  expect_failure(run_shell(within_kilobytes(100'000) + "lazuli " + file), 2, "larger than 1 GB");
}

TEST(Files, MayHaveUpperCaseExtensionsSpacesAndAccents) {
  const TemporaryFolder folder;
  const auto copy = [&](const std::string& from, const std::string& name) {
    return folder.write("mes modèles 100%/" + name, read_file(project_root() / from));
  };
  const auto answer = [](const std::vector<std::string>& files, const std::string& expression) {
    std::vector<std::string> arguments{"ocl", expression};
    for (const std::string& file : files) arguments.insert(arguments.end(), {"-m", file});
    const ProgramResult run = run_program(arguments);
    return run.status == 0 ? run.out : run.errors;
  };
  const auto expect_same = [&](const std::vector<std::string>& files, const std::string& expression) {
    std::vector<std::string> copies;
    copies.reserve(files.size());
    for (const std::string& file : files)
      copies.push_back(
          copy(file, "é té" + absl::AsciiStrToUpper(std::filesystem::path(file).extension().string())));
    EXPECT_EQ(answer(files, expression), "true\n");
    EXPECT_EQ(answer(copies, expression), "true\n");
  };
  expect_same({"examples/company/company.use", "examples/company/staff.soil", "examples/company/rules.ocl"},
              "Employee.allInstances()->notEmpty()");
  expect_same({"examples/machine/machine.ecore", "examples/machine/courier.xmi"},
              "State.allInstances()->notEmpty()");
  expect_same({"examples/more-operations.maude"}, "Sequence{1, 2}->takeWhile(n | n < 2) = Sequence{1}");
  folder.write("mes modèles 100%/É TÉ.MAUDE", "red 40 + 2 .");
  expect_result(run_program({folder.write("mes modèles 100%/Main.MAUDE", "load É TÉ.MAUDE\n")}), "NzNat: 42");
}

TEST(Files, ThatAreNotInTheirDeclaredEncodingAreToldSo) {
  const TemporaryFolder folder;
  const auto run = [&](const std::string& declaration, const std::string& name) {
    const std::string file =
        folder.write("m.xmi", declaration + "<m:Machine xmlns:m='urn:lazuli:machines'><states name=" + name +
                                  "/></m:Machine>");
    return run_program(
        {"ocl", "-m", "examples/machine/machine.ecore", "-m", file, "State.allInstances().name"});
  };
  expect_failure(run("", "'d\xE9p\xF4t'"), 2, "not in UTF-8");
  EXPECT_EQ(run(R"(<?xml version="1.0" encoding="windows-1252"?>)", "'d\xE9p\xF4t'").out, "Bag{'dépôt'}\n");
  expect_failure(run("", "“depot”"), 2, "a curly quote");
}

TEST(PipedLines, AreDecodedAsFilesAre) {
  // In UTF-16, the first character holds the byte of a line feed.
  const auto encodings = [](const std::u16string& line) {
    std::string little;
    std::string big;
    std::string latin;
    for (const char16_t unit : line + u"\r\n" + line) {
      little += {static_cast<char>(unit), static_cast<char>(unit >> 8)};
      big += {static_cast<char>(unit >> 8), static_cast<char>(unit)};
      latin += unit < 256 ? static_cast<char>(unit) : '?';
    }
    return std::vector{"\xFF\xFE" + little, little, "\xFE\xFF" + big, big, latin};
  };
  for (const std::string& input : encodings(uR"j({"expr": "'上é'.at(2)"})j"))
    EXPECT_EQ(run_program({"ocl", "--batch"}, input).out,
              repeated("{\"value\": \"é\", \"type\": \"String\"}\n", 2));
  for (const std::string& input : encodings(u"'上é'.at(2)"))
    EXPECT_EQ(run_program({"ocl"}, input).out, "'é'\n'é'\n");
  EXPECT_EQ(run_program({"ocl"}, "\xEF\xBB\xBF'é'\n").out, "'é'\n");
}

TEST(PastedText, IsNamedInMaude) {
  const auto expect_named = [](const std::string& text, const std::string& character) {
    expect_failure(run_program({"-"}, text), 2, character + " (was it pasted from a PDF?)");
  };
  expect_named("fmod A is sort S . op a : → S . endfm", "a typeset arrow; type ->");
  expect_named("fmod A is sort S . op a : S −> S . endfm", "a typeset minus; type -");
  expect_named("fmod A is sort S . op a : -> S [metadata “x”] . endfm", "a curly quote; type a straight \"");
  expect_named("red “a b” .", "a curly quote; type a straight \"");
  expect_named("red \"a b” .", "a curly quote; type a straight \"");
  expect_named("red 1 ≤ 2 .", "a typeset sign; type <=");
  expect_named("— a comment\n", "a dash; type -, or several for a comment");
  expect_named("red\u00A01 .", "a non-breaking space; type an ordinary space");
  expect_result(run_program({"-"}, "fmod A is sort S . op a : -> S . op _→_ : S S -> S . endfm red a → a ."),
                "S: a → a");
}

TEST(PastedText, IsNamedInOcl) {
  for (const char* expression :
       {"‘a’.size()", "'a’.size()", "“a”", "Set{1}→size()", "Set{1}−>size()", "1 ≠ 2"})
    expect_failure(run_program({"ocl", expression}), 2, "pasted from a PDF");
  EXPECT_TRUE(contains(run_program({"ocl", "--format", "json", "Set{1}→size()"}).out, "type ->"));
  EXPECT_EQ(run_program({"ocl", "'’→'.size()"}).out, "2\n");
}

TEST(Output, EndsQuietlyAtAClosedPipeAndLoudlyAtAFullDisk) {
  for (const std::string command :
       {"lazuli ocl 'Sequence{1..*}'", "lazuli trace --format json examples/sieve.maude",
        R"(lazuli ocl --batch < <(yes '{"expr": "1"}' 2>/dev/null))",
        "lazuli check examples/company/company.use examples/company/staff.soil",
        "lazuli examples/sieve.maude", "lazuli lint examples/sieve.maude", "lazuli ocl <<<1",
        "lazuli ocl --emit-maude 1", "lazuli --help", "lazuli --generate man"}) {
    SCOPED_TRACE(command);
    const ProgramResult piped = run_shell(command + " | true; exit ${PIPESTATUS[0]}");
    EXPECT_LE(piped.status, 1);
    EXPECT_EQ(piped.errors, "");
    expect_failure(run_shell(command + " >/dev/full"), 3, "cannot write the output: No space left");
  }
}

TEST(Options, AProfileCannotGoWithoutSharing) {
  expect_failure(run_program({"trace", "--profile", "--no-sharing", "examples/sieve.maude"}), 2,
                 "cannot go with --no-sharing");
}

}  // namespace
}  // namespace lazuli::testing
