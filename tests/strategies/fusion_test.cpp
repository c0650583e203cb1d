// Fusion and inlining must change no result, repeat no work, and build no cell that nobody keeps.

#include <gtest/gtest.h>

#include <optional>

#include "tests/support/dice.h"
#include "tests/support/loaded_module.h"

namespace lazuli::testing {
namespace {

constexpr const char* library = R"(
  pr INT . pr EXT-BOOL .
  sorts Stream Box Code .
  op end : -> Stream .  op _::_ : Int Stream -> Stream [strat (0)] .
  op box : Int Stream -> Box [strat (1 0)] .
  ops add above : Int -> Code .  ops square broken : -> Code .
  op unknown : -> Int .
  vars N M X Y : Int .  vars S T : Stream .  var F : Code .  var B : Box .

  op run : Code Int -> Int .
  eq run(add(N), X) = X + N .
  eq run(above(N), X) = if X > N then 1 else 0 fi .
  eq run(square, X) = X * X .
  eq run(broken, X) = 12 quo (X rem 4) .

  op upto : Int Int -> Stream .
  eq upto(N, M) = if N > M then end else N :: upto(N + 1, M) fi .
  op from : Int -> Stream .
  eq from(N) = N :: from(N + 1) .
  ops map filter : Code Stream -> Stream .
  eq map(F, end) = end .
  eq map(F, X :: S) = run(F, X) :: map(F, S) .
  op keep : Int Int Stream -> Stream [strat (1 0)] .
  eq filter(F, end) = end .
  eq filter(F, X :: S) = keep(run(F, X) rem 2, X, filter(F, S)) .
  eq keep(0, X, S) = S .
  eq keep(N, X, S) = X :: S [owise] .
  ops then turns : Stream Stream -> Stream [strat (1 0)] .
  eq then(end, T) = T .
  eq then(X :: S, T) = X :: then(S, T) .
  eq turns(end, T) = T .
  eq turns(X :: S, T) = X :: turns(T, S) .
  op zip : Stream Stream -> Stream .
  eq zip(X :: S, Y :: T) = (X - 2 * Y) :: zip(S, T) .
  eq zip(S, T) = end [owise] .
  op take : Int Stream -> Stream [strat (1 0)] .
  op cut : Int Stream -> Stream .
  ceq take(N, S) = end if N <= 0 .
  ceq take(N, S) = cut(N, S) if N > 0 .
  eq cut(N, end) = end .
  eq cut(N, X :: S) = X :: take(N - 1, S) .
  ops doubled sieve nested : Stream -> Stream .
  eq doubled(S) = zip(S, S) .
  eq sieve(end) = end .
  eq sieve(X :: S) = X :: sieve(filter(add(X), S)) .
  eq nested(end) = end .
  eq nested(X :: S) = then(upto(1, X rem 3), nested(S)) .
  op open : Box -> Stream .
  eq open(box(N, S)) = S .
  op within : Box Code -> Box .
  op tag : Box -> Int .
  eq tag(box(N, S)) = N .
  eq within(B, F) = box(tag(B), map(F, open(B))) .

  ops sum count : Stream Int -> Int .
  eq sum(end, N) = N .
  eq sum(X :: S, N) = sum(S, N + X) .
  eq count(end, N) = N .
  eq count(X :: S, N) = count(S, N + 1) .
  op head : Stream Int -> Int [strat (1 0)] .
  eq head(end, Y) = Y .
  eq head(X :: S, Y) = X .
  op has : Stream Code -> Bool .
  eq has(end, F) = false .
  eq has(X :: S, F) = run(F, X) == 1 or-else has(S, F) .
  op hoard : Stream Stream -> Box [strat (1 0)] .
  eq hoard(end, T) = box(0, T) .
  eq hoard(X :: S, T) = hoard(S, X :: map(square, T)) .
  op pick : Bool Int -> Int [strat (1 0)] .
  eq pick(true, X) = X .
  eq pick(false, X) = 0 .
)";

class Pipelines {
 public:
  explicit Pipelines(std::uint64_t seed) : dice_(seed) {}

  // Of the variables N and S.
  std::string query() {
    const int form = dice_.below(8);
    const std::string source = stream(4);
    switch (form) {
      case 0: return "hoard(" + source + ", end)";
      case 1: return "box(if has(" + source + ", above(5)) then 1 else 0 fi, end)";
      case 2: return "box(head(" + source + ", N), S)";
      case 3: return "box(count(" + source + ", 0) + sum(" + source + ", N), end)";
      case 4: return "box(pick(N > 2, sum(" + source + ", 0)), " + source + ")";
      default: return "box(sum(" + source + ", N), end)";
    }
  }

 private:
  std::string code() { return dice_.pick({"add(N)", "add(1)", "above(3)", "square", "square", "broken"}); }

  std::string stream(int depth) {
    const int form = depth == 0 ? 0 : dice_.below(10);
    if (form == 0)
      return dice_.pick({"S", "upto(1, N)", "upto(2, 7)", "take(5, from(N))", "(N :: 3 :: end)"});
    const std::string inner = stream(depth - 1);
    if (form <= 4) {
      const std::string name = dice_.pick({"map(", "filter("});
      return name + code() + ", " + inner + ")";
    }
    if (form == 5) return dice_.pick({"doubled(", "sieve(", "nested(", "take(3, "}) + inner + ")";
    if (form == 6) return "open(within(box(N, " + inner + "), " + code() + "))";
    const std::string other = stream(depth - 2 < 0 ? 0 : depth - 2);
    if (form == 7) return "(if N > 2 then " + inner + " else " + other + " fi)";
    return dice_.pick({"then(", "turns(", "zip("}) + inner + ", " + other + ")";
  }

  Dice dice_;
};

TEST(Fusion, RandomPipelinesGiveWhatTheStepperGivesInNoMoreRewrites) {
  constexpr int queries = 6;
  int compared = 0;
  const int seeds = seed_count(60);
  for (int seed = 0; seed < seeds && !HasFailure(); ++seed) {
    Pipelines pipelines(seed);
    std::string equations;
    for (int index = 0; index < queries; ++index) {
      const std::string name = "query" + std::to_string(index);
      equations +=
          "op " + name + " : Int Stream -> Box . eq " + name + "(N, S) = " + pipelines.query() + " .\n";
    }
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + equations);
    LoadedModule loaded(std::string("fmod PIPELINES is") + library + equations + "endfm");
    const auto stepper = loaded.rewriter({.evaluator = Evaluator::Stepper, .limits = {.max_rewrites = 5000}});
    const auto native = loaded.rewriter();
    const auto stressed =
        loaded.rewriter({.evaluator = Evaluator::Interpreter, .collect_at_every_allocation = true});
    for (int index = 0; index < queries; ++index) {
      for (const char* arguments :
           {"(4, upto(3, 8))", "(1, end)", "(6, 1 :: unknown :: 4611686018427387903 :: end)"}) {
        const std::string term = "query" + std::to_string(index) + arguments;
        std::string expected;
        try {
          expected = loaded.reduce(*stepper, term);
        } catch (const LimitReached&) {
          continue;
        }
        ++compared;
        ASSERT_EQ(loaded.reduce(*native, term), expected) << term;
        ASSERT_EQ(loaded.reduce(*stressed, term), expected) << term;
        ASSERT_LE(native->rewrites(), stepper->rewrites()) << term;
      }
    }
  }
  EXPECT_GT(compared, seeds * 12);
}

class FusedWork : public ::testing::TestWithParam<Evaluator> {
 protected:
  std::string reduce(const std::string& equations, const std::string& term, const Limits& limits) {
    LoadedModule loaded(std::string("fmod WORK is") + library + equations + " endfm");
    return loaded.reduce(*loaded.rewriter({.evaluator = GetParam(), .limits = limits}), term);
  }
};

TEST_P(FusedWork, AStreamWithTwoReadersIsComputedOnce) {
  const std::string equations =
      "op tower : Int -> Stream . "
      "eq tower(N) = if N == 0 then upto(1, 2) else doubled(tower(N - 1)) fi . "
      "op go : Int -> Int . eq go(N) = sum(tower(N), 0) .";
  EXPECT_EQ(reduce(equations, "go(40)", {.max_rewrites = 2000}), "NzNat: 3");
}

TEST_P(FusedWork, ALazyArgumentThatOneBranchReducesIsNotReducedAgain) {
  const std::string equations =
      "op both : Int Int -> Int [strat (1 0)] . eq both(N, X) = pick(N > 0, X) + X . "
      "op go : Int -> Int . eq go(N) = if N == 0 then 1 else both(N, go(N - 1)) fi .";
  EXPECT_EQ(reduce(equations, "go(40)", {.max_rewrites = 2000}), "NzNat: 1099511627776");
}

TEST_P(FusedWork, AGroundTermDoesNotKeepItsStream) {
  const std::string equations =
      "op unbox : Box -> Int [strat (1 0 1 0)] . eq unbox(B) = count(open(B), 0) . "
      "op go : -> Int . eq go = unbox(box(0, upto(1, 1000000))) .";
  EXPECT_EQ(reduce(equations, "go", {.max_memory = 6 << 20}), "NzNat: 1000000");
}

TEST_P(FusedWork, AFusedLoopMeetsTheLimits) {
  const std::string equations =
      "op go : Int -> Int . eq go(N) = head(filter(add(N), map(above(-1), from(0))), 0) .";
  EXPECT_EQ(reduce(equations, "go(2)", {.max_rewrites = 10000}), "NzNat: 1");
  EXPECT_THROW(reduce(equations, "go(1)", {.max_rewrites = 10000}), LimitReached);
}

INSTANTIATE_TEST_SUITE_P(Compiled, FusedWork, ::testing::Values(Evaluator::Native, Evaluator::Interpreter),
                         [](const auto& each) {
                           return each.param == Evaluator::Native ? "Native" : "Interpreter";
                         });

}  // namespace
}  // namespace lazuli::testing
