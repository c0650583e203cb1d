// Holds the analysis of cases to a plain enumeration, on random functions of two trees.

#include <gtest/gtest.h>

#include "strategies/lint/files.h"
#include "tests/support/dice.h"
#include "tests/support/loaded_module.h"

namespace lazuli::testing {
namespace {

constexpr int header_lines = 2;

std::string random_pattern(Dice& dice, int depth, int& variables) {
  if (depth == 0 || dice.one_in(3))
    return "X" + std::to_string(++variables) + (dice.one_in(5) ? ":Leaf" : ":Tree");
  if (dice.one_in(2)) return dice.pick({"a", "b"});
  return dice.pick({"l(", "r("}) + random_pattern(dice, depth - 1, variables) + ")";
}

// Deep enough for every pattern to be told from every other.
std::vector<std::string> all_trees() {
  std::vector<std::string> trees = {"a", "b"};
  for (std::size_t next = 0; trees.size() < 30; ++next) {
    trees.push_back("l(" + trees[next] + ")");
    trees.push_back("r(" + trees[next] + ")");
  }
  return trees;
}

TEST(Lint, AgreesWithEnumerationOnMissingAndUnreachableCases) {
  for (int seed = 0; seed < seed_count(40); ++seed) {
    Dice dice(seed);
    const int equations = 1 + dice.below(9);
    std::string text =
        "fmod M is protecting NAT . sorts Leaf Tree . subsort Leaf < Tree .\n"
        "ops a b : -> Leaf [ctor] . ops l r : Tree -> Tree [ctor] . op f : Tree Tree -> Nat .\n";
    for (int number = 1, variables = 0; number <= equations; ++number) {
      text += "eq f(" + random_pattern(dice, 2, variables);
      text += ", " + random_pattern(dice, 2, variables) + ") = " + std::to_string(number) + " .\n";
    }
    text += "endfm\n";
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);

    LoadedModule module(text);
    const auto rewriter = module.rewriter();
    std::set<int> expected;  // The numbers of the equations that never apply, and 0 for a missing case.
    for (int number = 1; number <= equations; ++number) expected.insert(number);
    Store& store = rewriter->store();
    std::vector<Expression> trees;
    for (const std::string& tree : all_trees()) trees.push_back(module.parse(tree));
    const SymbolId function = module.symbol("f");
    for (const Expression& left : trees) {
      for (const Expression& right : trees) {
        const Term result = rewriter->reduce(store.apply(function, {store.build(left), store.build(right)}));
        if (result.is_small()) expected.erase(static_cast<int>(result.small_value()));
        if (!result.is_small()) expected.insert(0);
      }
    }

    Library library;
    Diagnostics diagnostics;
    const auto file = std::make_shared<const SourceFile>("random.maude", text);
    std::set<int> found;
    for (const lint::Finding& finding : lint::examine_files({file}, library, diagnostics).findings()) {
      if (finding.check != "overlap")
        found.insert(file->position_of(finding.diagnostic.span.begin).line - header_lines);
    }
    EXPECT_EQ(found, expected);
  }
}

}  // namespace
}  // namespace lazuli::testing
