// The options that `lazuli check` shares with `lazuli ocl`.
#include <nlohmann/json.hpp>

#include "tests/ocl/harness.h"
#include "tests/support/files.h"
#include "tests/support/outcomes.h"

namespace lazuli::testing {
namespace {

using Json = nlohmann::json;

class CheckOptions : public ::testing::Test {
 protected:
  ProgramResult check(const std::string& rest) const {
    folder.write("m.use", R"(model M class A attributes n : Integer end constraints context A
inv small: Sequence{1..20}->forAll(i | i <> n)
inv listed: Sequence{1..n}->includes(3)
existential inv some: n = 2)");
    folder.write("s.soil", "!create a, b, c : A; a.n := 2; b.n := 30");
    return run_shell("cd " + folder.path().string() + "; lazuli check m.use s.soil " + rest);
  }

  TemporaryFolder folder;
};

TEST_F(CheckOptions, StatsCountTheVerdictsAndNotTheExplanations) {
  for (const std::string jobs : {"1", "3"}) {
    const Json stats = Json::parse(check("--stats --format json --jobs " + jobs).out).at("stats");
    EXPECT_EQ(stats.at("calls"),
              Json::parse(R"([{"iterator": "forAll", "invariant": "A::small", "file": "m.use",
                                                 "line": 2, "column": 29, "count": 42}])"));
    EXPECT_GT(stats.at("invariants").at(0).at("rewrites"), 42);
    EXPECT_GT(stats.at("rewrites"), stats.at("invariants").at(0).at("rewrites"));
    EXPECT_GT(stats.at("load_ms"), 0);
    EXPECT_GT(stats.at("eval_ms"), 0);
  }
  const ProgramResult text = check("--stats --strict");
  EXPECT_EQ(text.out, check("--strict").out);
  EXPECT_TRUE(contains(text.errors, "  forAll at m.use:2:29: 60 calls\n"));
  EXPECT_FALSE(Json::parse(check("--format json").out).contains("stats"));
}

TEST_F(CheckOptions, SelfChecksOneObject) {
  const ProgramResult sound = check("--self b");
  EXPECT_EQ(sound.status, 0);
  EXPECT_EQ(sound.out,
            "Checked 3 invariants on 1 object (2 evaluations): 0 violations, 0 structural faults.\n");
  EXPECT_TRUE(contains(check("--self a").out, "2 violations"));
  expect_failure(check("--self nobody"), 2, "no loaded model has an object `nobody`");
}

TEST_F(CheckOptions, FilesMayFollowMAndLoadInTheOrderGiven) {
  folder.write("double.soil", "!a.n := a.n * 2");
  folder.write("add.soil", "!a.n := a.n + 1");
  for (const std::string files : {"-m double.soil add.soil", "double.soil -m add.soil",
                                  "--model=double.soil -m add.soil", "-mdouble.soil --take 3 add.soil"}) {
    EXPECT_TRUE(contains(check("--self a " + files).out, "`n` is 5\n")) << files;
  }
  expect_failure(run_shell("lazuli check"), 2, "FILE is required");
  expect_failure(run_shell("lazuli check -m"), 2, "--model");
}

TEST_F(CheckOptions, TakeCutsTheCollectionsOfAnExplanation) {
  EXPECT_TRUE(contains(check("--self a").out, "is Sequence{1, 2}\n"));
  EXPECT_TRUE(contains(check("--self a --take 1").out, "is Sequence{1, ...}\n"));
}

TEST_F(CheckOptions, MaudeFindsTheSameViolations) {
  if (!ocl::testing::has_maude()) GTEST_SKIP() << "Maude is not installed";
  const ProgramResult run = check("--emit-maude | maude -no-banner -no-wrap -batch");
  EXPECT_EQ(run.errors, "");
  EXPECT_TRUE(contains(run.out,
                       "Sequence{Tuple{invariant = 'A::small', violations = Set{a}}, "
                       "Tuple{invariant = 'A::listed', violations = Set{a, c}}, "
                       "Tuple{invariant = 'A::some', violations = Set{}}}"));
}

}  // namespace
}  // namespace lazuli::testing
