// How much work and memory reductions take, counted and never timed, and what happens at the limits.

#include <gtest/gtest.h>

#include <thread>

#include "tests/support/loaded_module.h"

namespace lazuli::testing {
namespace {

constexpr std::size_t megabyte = std::size_t{1} << 20;

constexpr const char* programs = R"(
fmod PROGRAMS is pr INT . pr EXT-BOOL .
  sorts Stream Tree .
  op end : -> Stream .  op _::_ : Int Stream -> Stream [strat (1 0)] .
  op leaf : -> Tree .   op node : Tree Tree -> Tree .
  vars N M X : Int .  vars S T : Stream .  var B : Tree .

  op upto : Int Int -> Stream .
  eq upto(N, M) = if N > M then end else N :: upto(N + 1, M) fi .
  op multiples : Int Stream -> Stream .
  op keep : Bool Int Stream -> Stream [strat (1 2 0)] .
  eq multiples(M, end) = end .
  eq multiples(M, X :: S) = keep(X rem M == 1, X, multiples(M, S)) .
  eq keep(true, X, S) = X :: S .
  eq keep(false, X, S) = S .
  op count : Stream Int -> Int .
  eq count(end, N) = N .
  eq count(X :: S, N) = count(S, N + 1) .
  op slowly : Stream -> Stream .
  eq slowly(end) = end .
  eq slowly(X :: S) = (if X == 2 then count(upto(1, 100000), 0) else X fi) :: slowly(S) .

  op twice : Stream -> Int .
  eq twice(S) = count(S, 0) + count(S, 1) .
  op tree : Int -> Tree .
  eq tree(N) = if N == 0 then leaf else node(tree(N - 1), tree(N - 1)) fi .
  op depth : Tree -> Int .
  eq depth(leaf) = 0 .
  eq depth(node(B, B)) = 1 + depth(B) .
  op fib : Int -> Int [memo] .
  eq fib(N) = if N < 2 then N else fib(N - 1) + fib(N - 2) fi .
  op sum : Int -> Int .
  eq sum(N) = if N == 0 then 0 else N + sum(N - 1) fi .

  ops ping pong deepen : Int -> Int .
  eq ping(N) = pong(N) .
  eq pong(N) = ping(N) .
  eq deepen(N) = 1 + deepen(N) .
  op hoard : Int Stream -> Int .
  eq hoard(N, S) = hoard(N + 1, N :: S) .
endfm)";

class Resources : public ::testing::TestWithParam<Evaluator> {
 protected:
  void limit(const Limits& limits) {
    rewriter = loaded.rewriter({.evaluator = GetParam(), .limits = limits});
  }
  std::string reduce(const std::string& term) { return loaded.reduce(*rewriter, term); }

  // The message, once the rewriter has shown that it still works.
  std::string stopped(const std::string& term, Limit expected) {
    try {
      return "it gave " + reduce(term);
    } catch (const LimitReached& stop) {
      EXPECT_EQ(stop.limit(), expected);
      interrupt = false;
      EXPECT_EQ(reduce("sum(3)"), "NzNat: 6");
      return stop.what();
    }
  }

  std::atomic<bool> interrupt = false;
  LoadedModule loaded{programs};
  std::unique_ptr<Rewriter> rewriter = loaded.rewriter({.evaluator = GetParam()});
};

TEST_P(Resources, ASuspendedTermIsReducedAtMostOnce) {
  reduce("count(multiples(2, upto(1, 1000)), 0)");
  const std::uint64_t once = rewriter->rewrites();
  EXPECT_EQ(reduce("twice(multiples(2, upto(1, 1000)))"), "NzNat: 1001");
  EXPECT_LT(rewriter->rewrites(), once + 1100);
}

TEST_P(Resources, ARepeatedSubtermIsReducedOnce) {
  limit({.max_rewrites = 2000});
  EXPECT_EQ(reduce("depth(tree(200))"), "NzNat: 200");
}

TEST_P(Resources, MemoRemembers) {
  limit({.max_rewrites = 2000});
  EXPECT_EQ(reduce("fib(100)"), "NzNat: 354224848179261915075");
}

TEST_P(Resources, StreamsRunInConstantSpace) {
  limit({.max_memory = 6 * megabyte, .max_stack = megabyte});
  EXPECT_EQ(reduce("count(multiples(3, upto(1, 1500000)), 0)"), "NzNat: 500000");
  // A long gap in a filter, and a pause during which cells grow old.
  EXPECT_EQ(reduce("count(multiples(1000000, upto(1, 1500000)), 0)"), "NzNat: 2");
  EXPECT_EQ(reduce("count(slowly(upto(1, 1500000)), 0)"), "NzNat: 1500000");
}

TEST_P(Resources, ForgettingSuspensionsFreesTheSourceOfAStreamThatIsKept) {
  const std::string kept = "twice(multiples(1000, upto(1, 1000000)))";
  limit({.max_memory = 6 * megabyte});
  EXPECT_TRUE(stopped(kept, Limit::Memory).starts_with("the memory limit"));
  rewriter = loaded.rewriter(
      {.evaluator = GetParam(), .limits = {.max_memory = 6 * megabyte}, .forget_suspensions = true});
  EXPECT_EQ(reduce(kept), "NzNat: 2001");
}

TEST_P(Resources, RecursionMayBeDeep) { EXPECT_EQ(reduce("sum(2000000)"), "NzNat: 2000001000000"); }

TEST_P(Resources, TheRewriteLimitIsExactAndNamesTheBusiestOperators) {
  reduce("sum(50)");
  const std::uint64_t needed = rewriter->rewrites();
  limit({.max_rewrites = needed});
  EXPECT_EQ(reduce("sum(50)"), "NzNat: 1275");
  limit({.max_rewrites = needed - 1});
  EXPECT_NE(stopped("sum(50)", Limit::Rewrites).find("(--max-rewrites)"), std::string::npos);
  const std::string message = stopped("ping(0)", Limit::Rewrites);
  EXPECT_NE(message.find("ping ("), std::string::npos) << message;
  EXPECT_NE(message.find("pong ("), std::string::npos) << message;
}

TEST_P(Resources, RunawayRecursionMeetsTheStackLimit) {
  limit({.max_stack = 8 * megabyte});
  EXPECT_EQ(stopped("deepen(0)", Limit::Stack),
            "the stack limit of 8 MB was reached, so a recursion probably does not end; the busiest operator "
            "was deepen (100%)");
}

TEST_P(Resources, HoardingMeetsTheMemoryLimit) {
  limit({.max_memory = 16 * megabyte});
  EXPECT_EQ(stopped("hoard(0, end)", Limit::Memory),
            "the memory limit of 16 MB (--max-memory) was reached; the busiest operator was hoard (100%)");
}

TEST_P(Resources, ALoopMeetsTheTimeout) {
  limit({.timeout_seconds = 0.2});
  EXPECT_TRUE(stopped("ping(0)", Limit::Time).starts_with("the time limit of 0.2 s (--timeout) was reached"));
}

TEST_P(Resources, AnotherThreadCanInterrupt) {
  limit({.interrupt = &interrupt});
  const std::jthread other([&] { interrupt = true; });
  EXPECT_TRUE(stopped("ping(0)", Limit::Interrupt).starts_with("interrupted"));
}

TEST_P(Resources, TwoRewritersRunOnTwoThreads) {
  LoadedModule second(programs);
  std::string answer;
  std::thread other(
      [&] { answer = second.reduce(*second.rewriter({.evaluator = GetParam()}), "twice(upto(1, 200000))"); });
  EXPECT_EQ(reduce("twice(upto(1, 100000))"), "NzNat: 200001");
  other.join();
  EXPECT_EQ(answer, "NzNat: 400001");
}

TEST_P(Resources, InlineArithmeticAgreesWithTheBuiltInsAtTheEdgesOfTheWord) {
  const std::vector<std::string> edges = {"0",
                                          "1",
                                          "-1",
                                          "2",
                                          "3",
                                          "7",
                                          "-7",
                                          "8",
                                          "3037000500",
                                          "2305843009213693952",
                                          "4611686018427387903",
                                          "4611686018427387904",
                                          "-4611686018427387904",
                                          "-4611686018427387905"};
  for (const std::string operation : {"_+_", "_-_", "_*_", "_quo_", "_rem_", "min", "max", "sd"}) {
    std::string text = "fmod EDGES is pr INT . op any : Int Int -> Int . op fixed : Int Int -> Int .\n";
    text += "eq any(X:Int, Y:Int) = " + operation + "(X:Int, Y:Int) .\n";
    for (const std::string& right : edges)
      text += "eq fixed(X:Int, " + right + ") = " + operation + "(X:Int, " + right + ") .\n";
    LoadedModule module(text + "endfm");
    const auto compiled = module.rewriter({.evaluator = GetParam()});
    const auto stepper = module.rewriter({.evaluator = Evaluator::Stepper});
    for (const std::string& left : edges) {
      for (const std::string& right : edges) {
        const std::string arguments = "(" + left + ", " + right + ")";
        const std::string expected = module.reduce(*stepper, operation + arguments);
        EXPECT_EQ(module.reduce(*compiled, "any" + arguments), expected) << operation << arguments;
        EXPECT_EQ(module.reduce(*compiled, "fixed" + arguments), expected) << operation << arguments;
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Compiled, Resources, ::testing::Values(Evaluator::Native, Evaluator::Interpreter),
                         [](const auto& each) {
                           return each.param == Evaluator::Native ? "Native" : "Interpreter";
                         });

}  // namespace
}  // namespace lazuli::testing
