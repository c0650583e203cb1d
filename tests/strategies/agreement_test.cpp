// Random modules must give the same results on every evaluator, and on Maude.

#include <gtest/gtest.h>

#include <optional>
#include <sstream>

#include "tests/strategies/random_module.h"
#include "tests/support/dice.h"
#include "tests/support/loaded_module.h"
#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

// Nothing if the reduction seems endless.
std::optional<std::string> reduce_by_steps(LoadedModule& loaded, Rewriter& stepper, const std::string& term) {
  try {
    return loaded.reduce(stepper, term);
  } catch (const LimitReached&) {
    return std::nullopt;
  }
}

std::unique_ptr<Rewriter> bounded_stepper(const LoadedModule& loaded) {
  return loaded.rewriter(
      {.evaluator = Evaluator::Stepper, .limits = {.max_rewrites = 150, .max_memory = 1 << 20}});
}

TEST(Evaluators, AgreeOnRandomModulesAlsoWhenCollectingAtEveryAllocation) {
  int compared = 0;
  const int seeds = seed_count(120);
  for (int seed = 0; seed < seeds && !HasFailure(); ++seed) {
    const RandomModule random = random_module(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + random.text);
    LoadedModule loaded(random.text);
    const auto stepper = bounded_stepper(loaded);
    std::vector<std::unique_ptr<Rewriter>> others;
    for (Evaluator evaluator : {Evaluator::Native, Evaluator::Interpreter, Evaluator::Stepper}) {
      for (bool is_stressed : {false, true}) {
        others.push_back(loaded.rewriter({.evaluator = evaluator,
                                          .limits = {.max_rewrites = 100000},
                                          .collect_at_every_allocation = is_stressed}));
      }
    }
    others.push_back(loaded.rewriter({.warm_up = 1 + seed}));
    for (const std::string& term : random.terms) {
      const std::optional<std::string> expected = reduce_by_steps(loaded, *stepper, term);
      if (!expected) continue;
      ++compared;
      for (std::size_t index = 0; index < others.size(); ++index) {
        ASSERT_EQ(loaded.reduce(*others[index], term), *expected) << "evaluator " << index << " on " << term;
      }
    }
  }
  EXPECT_GT(compared, seeds * 15);
}

// The sort and term of each `result` line.
std::vector<std::pair<std::string, std::string>> results_in(const std::string& transcript) {
  std::vector<std::pair<std::string, std::string>> results;
  std::istringstream lines(transcript);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("result ")) results.emplace_back(line.substr(7, colon - 7), line.substr(colon + 2));
  }
  return results;
}

TEST(Evaluators, AgreeWithMaudeOnRandomModules) {
  if (run_shell("command -v maude").status != 0) GTEST_SKIP() << "maude is not installed";
  for (int seed = 1000; seed < 1000 + seed_count(40) && !HasFailure(); ++seed) {
    const RandomModule random = random_module(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + random.text);
    LoadedModule loaded(random.text);
    const auto stepper = bounded_stepper(loaded);
    std::string script = "set print mixfix off .\n" + random.text;
    std::vector<std::string> terms;
    for (const std::string& term : random.terms) {
      if (!reduce_by_steps(loaded, *stepper, term)) continue;
      terms.push_back(term);
      script += "red " + term + " .\n";
    }
    const auto results =
        results_in(run_shell("timeout 20 maude -no-banner -no-wrap -no-advise -batch", script).out);
    ASSERT_EQ(results.size(), terms.size());
    const auto rewriter = loaded.rewriter();
    Store& store = rewriter->store();
    for (std::size_t index = 0; index < terms.size(); ++index) {
      // Building Maude's answer here puts commutative arguments in our order.
      const std::string described = loaded.describe(store, store.build(loaded.parse(results[index].second)));
      const std::string expected = results[index].first + described.substr(described.find(": "));
      EXPECT_EQ(loaded.reduce(*rewriter, terms[index]), expected) << terms[index];
    }
  }
}

}  // namespace
}  // namespace lazuli::testing
