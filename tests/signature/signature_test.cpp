#include <gtest/gtest.h>

#include "tests/syntax/syntax_fixture.h"

namespace lazuli::testing {
namespace {

Signature parities() {
  return Signature(SortOrder({"Even", "Odd", "Nat", "Other"}, {{"Even", "Nat"}, {"Odd", "Nat"}}));
}
SortId sort(const Signature& signature, const char* name) {
  return signature.sorts().find(name).value_or(no_sort);
}

TEST(SortOrder, NamesAKindByItsMaximalSorts) {
  const SortOrder order({"A", "B", "C", "D"}, {{"A", "B"}, {"A", "C"}, {"B", "D"}});
  EXPECT_EQ(order.name(0), "[D,C]");
  EXPECT_TRUE(order.is_subsort(order.find("A").value_or(0), order.find("D").value_or(0)));
  EXPECT_FALSE(order.is_subsort(order.find("C").value_or(0), order.find("D").value_or(0)));
}

TEST(SortOrder, FindsACycle) {
  EXPECT_TRUE(SortOrder::find_cycle({{"A", "B"}, {"A", "C"}, {"B", "C"}}).empty());
  EXPECT_EQ(SortOrder::find_cycle({{"Low", "A"}, {"A", "Top"}, {"A", "B"}, {"B", "A"}}),
            (std::vector<std::string>{"A", "B"}));
}

TEST(Signature, ACommutativeDeclarationHoldsEitherWayRound) {
  Signature signature = parities();
  const SymbolId plus = declare(signature, "_+_", {"Nat", "Nat", "Nat"}, {.commutative = true});
  declare(signature, "_+_", {"Even", "Odd", "Odd"});
  EXPECT_EQ(signature.result_sort(plus, std::array{sort(signature, "Odd"), sort(signature, "Even")}),
            sort(signature, "Odd"));
}

TEST(Signature, IteratesSortsWithoutCounting) {
  Signature signature = parities();
  const SymbolId next = declare(signature, "s", {"Even", "Odd"}, {.iterated = true});
  declare(signature, "s", {"Odd", "Even"});
  EXPECT_EQ(signature.iterated_sort(next, sort(signature, "Even"), "100000000000000000000001"),
            sort(signature, "Odd"));
}

TEST(Signature, ACopyIsIndependent) {
  Signature original = parities();
  const SymbolId id = declare(original, "f", {"Nat", "Nat"});
  Signature copy = original;
  EXPECT_EQ(declare(copy, "f", {"Odd", "Odd"}), id);
  EXPECT_EQ(original.symbol(id).declarations.size(), 1);
  EXPECT_EQ(copy.symbol(id).declarations.size(), 2);
}

}  // namespace
}  // namespace lazuli::testing
