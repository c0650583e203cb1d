#include <gtest/gtest.h>

#include "tests/support/terminal.h"

namespace lazuli::testing {
namespace {

class Prompt : public ::testing::Test {
 protected:
  void enter(const std::string& keys, const std::string& prompt = "Lazuli> ") {
    terminal_.await_prompt(prompt);
    terminal_.type(keys);
  }

  std::string result() {
    terminal_.await("result ");
    return terminal_.await("\r\n");
  }

  TemporaryFolder home_;
  Terminal terminal_{{}, home_};
};

TEST_F(Prompt, TakesInputOverSeveralLines) {
  enter("fmod A is pr NAT .\n");
  enter("op é : -> Nat . eq é = 20 . endfm\n", "\n> ");
  enter("red é +\n");
  enter("1 .\n", "\n> ");
  EXPECT_EQ(result(), "NzNat: 21");
  enter("quit\n");
  EXPECT_EQ(terminal_.await_exit(), 0);
}

TEST_F(Prompt, EditsAndRecallsLinesAlsoInTheNextRun) {
  enter("red 1 + 2 .\n");
  EXPECT_EQ(result(), "NzNat: 3");
  enter(
      "\033[A\033[D\033[D"
      "0\n");
  EXPECT_EQ(result(), "NzNat: 21");
  enter("\004");
  EXPECT_EQ(terminal_.await_exit(), 0);

  Terminal next({}, home_);
  next.await_prompt("Lazuli> ");
  next.type("\033[A\n");
  next.await("result NzNat: 21");
}

TEST_F(Prompt, CompletesModulesAndOperators) {
  enter("select QID-L\t .\n");
  enter("red revers\t('a 'b) .\n");
  EXPECT_EQ(result(), "NeQidList: 'b 'a");
}

TEST_F(Prompt, ControlCStopsAReductionAndKeepsTheModules) {
  enter("fmod A is sort S . ops a b c : -> S . eq a = a . eq b = c . endfm\n");
  enter("red a .\n");
  terminal_.await("reduce in A : a .");
  terminal_.type("\003");
  terminal_.await("nterrupt");
  enter("red b .\n");
  EXPECT_EQ(result(), "S: c");
}

TEST_F(Prompt, ControlCDropsUnfinishedInput) {
  enter("red 1 +\n");
  enter("2", "\n> ");
  terminal_.await("2");
  terminal_.type("\003");
  enter("red 5 .\n");
  EXPECT_EQ(result(), "NzNat: 5");
}

TEST_F(Prompt, ColoursAnErrorAndGoesOn) {
  enter("select NTA .\n");
  EXPECT_NE(terminal_.await("unknown module").find("\033[1"), std::string::npos);
  enter("red 1 .\n");
  EXPECT_EQ(result(), "NzNat: 1");
}

}  // namespace
}  // namespace lazuli::testing
