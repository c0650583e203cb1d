#include <gtest/gtest.h>

#include "tests/support/files.h"
#include "tests/support/outcomes.h"

namespace lazuli::testing {
namespace {

constexpr const char* endless =
    "fmod L is sort S . op a : -> S . op f : S -> S . eq a = f(a) . endfm red a .\n";

TEST(CommandLine, RunsFilesInOrderWithOptionsAnywhere) {
  const TemporaryFolder folder;
  const std::string file = folder.write("a.maude", "fmod A is pr NAT . op a : -> Nat . eq a = 7 . endfm");
  expect_result(run_program({"run", file, "--no-jit", "-", "--timeout", "60"}, "red a ."), "NzNat: 7");
  expect_result(run_program({"-no-banner", "-no-wrap", file, "-no-advise", "-batch", "-"}, "red a ."),
                "NzNat: 7");
  expect_result(run_program({"--max-memory=1G", "run", file, "-"}, "red a ."), "NzNat: 7");
}

TEST(CommandLine, RunsPipedInputWithoutAPrompt) {
  const ProgramResult run =
      run_program({}, "set show stats off . set show command off .\nred 1 + 1 .\nq\nred 3 .\n");
  EXPECT_EQ(run.out, "result NzNat: 2\n");
}

TEST(CommandLine, StartsWithoutThePrelude) {
  expect_result(
      run_program({"-no-prelude", "-"}, "fmod A is sort Bool . op true : -> Bool . endfm red true ."),
      "Bool: true");
  expect_failure(run_program({"-no-prelude", "-"}, "red 1 ."), 2, "there is no module yet");
}

TEST(CommandLine, ExplainsItself) {
  EXPECT_TRUE(contains(run_program({"--help"}).out, "Examples:"));
  EXPECT_TRUE(contains(run_program({"help", "run"}).out, "--max-memory SIZE"));
  EXPECT_TRUE(run_program({"--version"}).out.starts_with("lazuli "));
}

TEST(CommandLine, RefusesBadUsage) {
  expect_failure(run_program({"rnu"}), 2, "did you mean 'run'?");
  expect_failure(run_program({"run", "--fast"}), 2, "--fast");
  expect_failure(run_program({"run", "--max-rewrites", "-1", "-"}), 2, "a whole number");
  expect_failure(run_program({"run", "--timeout", "nan", "-"}), 2, "a positive number");
  expect_failure(run_program({"run", "--max-memory", "lots", "-"}), 2, "such as 512M");
  expect_failure(run_program({"run", "absent.maude"}), 2, "absent.maude");
  expect_failure(run_program({"run", "tests"}), 2, "tests");
}

TEST(CommandLine, TakesANameInBracketsForOneFile) {
  const TemporaryFolder folder;
  folder.write("[a,b]", "red in NAT : 6 * 7 .");
  const std::string in_folder = "cd " + folder.path().string() + "; lazuli ";
  for (const std::string command : {"", "run", "run --no-jit", "run --timeout 9", "trace"}) {
    EXPECT_TRUE(contains(run_shell(in_folder + command + " '[a,b]'").out, "NzNat: 42")) << command;
  }
  for (const std::string command :
       {"run", "lint", "trace", "check", "check -m", "check -m -m", "check -- -m", "convert -o out.xmi"}) {
    expect_failure(run_shell(in_folder + command + " '[]'"), 2, "[]': No such file");
  }
  expect_failure(run_shell(in_folder + "check -m '[c,d]'"), 2, "cannot read '[c,d]'");
}

TEST(CommandLine, PlacesAnErrorAndGoesOn) {
  const ProgramResult run = run_program({"-"}, "red 1 .\nselect NTA .\nred 2 .\n");
  expect_failure(run, 2, ":2:8: error: unknown module 'NTA'");
  EXPECT_FALSE(contains(run.errors, "\033"));
  EXPECT_TRUE(contains(run.out, "result NzNat: 2"));
}

TEST(CommandLine, EndsWithThreeAtEachLimit) {
  expect_failure(run_program({"-", "--max-rewrites", "100"}, endless), 3, "100");
  expect_failure(run_program({"-", "--max-memory", "32M"}, endless), 3, "32 MB");
  expect_failure(
      run_program({"-", "--timeout", "0.05"}, "fmod L is sort S . op a : -> S . eq a = a . endfm red a ."), 3,
      "timeout");
}

TEST(CommandLine, EndsQuietlyAtAClosedPipeAndLoudlyAtAFullDisk) {
  const ProgramResult piped = run_shell("set -o pipefail; lazuli - | head -c 1", "red 10 ^ 1000000 .");
  EXPECT_EQ(piped.status, 0);
  EXPECT_EQ(piped.errors, "");
  expect_failure(run_shell("lazuli - >/dev/full", "red 1 ."), 3, "cannot write the output");
}

TEST(Load, LooksBesideTheLoadingFileAndThenInMaudeLib) {
  const TemporaryFolder folder;
  folder.write("library/base.maude",
               "fmod BASE is pr NAT . op base : -> Nat . eq base = 1 . endfm\neof\nnonsense");
  folder.write("library/part.maude", "nonsense");
  folder.write("work/sub folder/part.maude", "in base --- from the library\n");
  folder.write("work/sub folder/first.maude", "load part.maude .\n");
  const std::string file = folder.write("work/main.maude", "load \"sub folder/first\"\nred base .");
  expect_result(run_shell("MAUDE_LIB=/nowhere:" + (folder.path() / "library").string() + " lazuli " + file),
                "NzNat: 1");
}

TEST(Load, SloadSkipsWhatIsLoaded) {
  const TemporaryFolder folder;
  folder.write("once.maude", "sload main\n***> once\n");
  EXPECT_EQ(run_program({folder.write("main.maude", "sload once\nsload ./once.maude\nload once\n")}).out,
            "***> once\n***> once\n");
}

TEST(Load, ReportsCyclesAndMissingFiles) {
  const TemporaryFolder folder;
  folder.write("b.maude", "load a\n");
  const ProgramResult run = run_program({folder.write("a.maude", "load b\nload absent\nred 1 .")});
  expect_failure(run, 2, "b.maude:1:6: error: the files load each other in a cycle");
  expect_failure(run, 2, "a.maude:2:6: error: cannot find 'absent'");
  EXPECT_TRUE(contains(run.out, "result NzNat: 1"));
}

TEST(Load, ReadsFilesAsEditorsSaveThem) {
  const std::string text = "fmod A is\r\n\tsort S .\r\n\top a : -> S . ***( a\r\nblock ) endfm\r\nred a .";
  std::string utf16 = "\xFF\xFE";
  for (const char letter : text) utf16 += {letter, '\0'};
  for (const std::string& bytes : {text, "\xEF\xBB\xBF" + text, "--- caf\xE9\r\n" + text, utf16}) {
    expect_result(run_program({"-"}, bytes), "S: a");
  }
}

TEST(ModuleLimits, AreErrorsAndNotCrashes) {
  const auto run = [](const std::string& body) {
    return run_program({"-"}, "fmod A is sort S . " + body + " . endfm");
  };
  expect_failure(run("pr " + repeated("(", 100'000) + "NAT" + repeated(")", 100'000)), 2, "nest at most");
  expect_failure(run("pr LIST{" + repeated("List{", 100'000) + "Nat" + repeated("}", 100'001)), 2,
                 "nest at most");
  expect_failure(run("op f : " + repeated("S ", 4001) + "-> S"), 2, "at most 4000 arguments");
  expect_failure(run("op f : S -> S . eq " + repeated("f(", 2001) + "X:S" + repeated(")", 2001) + " = X:S"),
                 2, "pattern is too large");
  std::string sorts = "sorts";
  for (int index = 0; index < 33'000; ++index) sorts += " S" + std::to_string(index);
  expect_failure(run(sorts), 2, "at most 32766 sorts");
}

}  // namespace
}  // namespace lazuli::testing
