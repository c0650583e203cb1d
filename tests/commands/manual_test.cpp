#include <gtest/gtest.h>

#include <sstream>

#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

// What bash offers for the last of these words.
std::string offered(const std::string& words) {
  return run_shell("source <(lazuli --generate bash); COMP_WORDS=(lazuli " + words +
                   "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
                   R"(_lazuli lazuli "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo -n "${COMPREPLY[*]}")")
      .out;
}

TEST(Manual, BashCompletesCommandsOptionsAndChoices) {
  EXPECT_EQ(offered("ch"), "check");
  EXPECT_EQ(offered("--v"), "--version");
  EXPECT_EQ(offered("ocl --ta"), "--take");
  EXPECT_EQ(offered("check --format j"), "json junit");
  EXPECT_EQ(offered("ocl --model ''"), "");
  EXPECT_EQ(offered("serve --a"), "") << "a hidden option stays hidden";
}

TEST(Manual, EveryCommandHasExamplesAndASection) {
  const std::string page = run_program({"--generate", "man"}).out;
  std::istringstream commands(offered("''"));
  int count = 0;
  for (std::string command; commands >> command; ++count) {
    EXPECT_NE(run_program({command, "--help"}).out.find("Examples:\n  lazuli " + command), std::string::npos)
        << command;
    EXPECT_NE(page.find(".SS lazuli " + command), std::string::npos) << command;
  }
  EXPECT_GE(count, 6);
  EXPECT_NE(page.find(R"(\fB\-\-format\fR text|json|junit|sarif)"), std::string::npos);
  EXPECT_EQ(run_program({"--generate", "csh"}).status, 2);
}

}  // namespace
}  // namespace lazuli::testing
