#include <gtest/gtest.h>

#include <algorithm>

#include "engine/store/heap.h"
#include "engine/store/integers.h"
#include "engine/store/rope_builder.h"
#include "tests/support/dice.h"
#include "tests/support/loaded_module.h"

namespace lazuli::testing {
namespace {

class StoreTest : public ::testing::Test {
 protected:
  Term build(const std::string& text) { return store.build(loaded.parse(text)); }
  void collect(int times = 1) {
    for (; times > 0; --times) store.heap().collect([](TermVisitor) {}, 0);
  }
  std::vector<Term> leaves_of(SymbolId symbol, Term whole) {
    std::vector<Term> leaves;
    for (rope::Cursor cursor(symbol, whole); !cursor.done();) leaves.push_back(cursor.next());
    return leaves;
  }
  int height_of(SymbolId symbol, Term term) {
    if (!term || !rope::is_branch(symbol, term)) return 0;
    return 1 + std::max(height_of(symbol, rope::left(term)), height_of(symbol, rope::right(term)));
  }

  LoadedModule loaded{R"(
    fmod TERMS is pr INT . pr STRING .
      sort S . subsort Int < S .
      ops a b nil : -> S .  op f : S -> S .  op g : S S -> S .
      op list : S S -> S [assoc id: nil] .  op bag : S S -> S [assoc comm id: nil] .
      op tail : S S -> S [assoc left id: nil] .
    endfm)"};
  Store store{loaded.module(), {}};
};

TEST_F(StoreTest, TermsThatAreEqualModuloTheAxiomsInternToOneWord) {
  auto interned = [&](const std::string& text) { return store.intern(build(text)); };
  EXPECT_EQ(interned("f(list(list(a, nil, b), list(1, 2)))"), interned("f(list(a, list(b, list(1, 2))))"));
  EXPECT_EQ(interned("bag(bag(2, a), bag(f(b), a))"), interned("bag(a, a, f(b), 2)"));
  EXPECT_EQ(interned("tail(tail(a, nil), tail(nil, b), nil)"), interned("tail(a, b, nil)"));
  EXPECT_EQ(interned("s s 40"), Term::small(42));
  EXPECT_NE(interned("tail(a, nil)"), interned("a"));
  EXPECT_NE(interned("list(a, b)"), interned("list(b, a)"));
  EXPECT_NE(interned("X:Nat"), interned("X:Int"));
}

TEST_F(StoreTest, SurvivorsAreInternedAtTheirSecondCollection) {
  const Root one(store, build("g(f(a), 100000000000000000000)"));
  const Root other(store, build("g(f(a), 100000000000000000000)"));
  collect();
  EXPECT_NE(one.get(), other.get());
  EXPECT_TRUE(store.equal(one.get(), other.get()));
  collect();
  EXPECT_EQ(one.get(), other.get());
  EXPECT_EQ(loaded.describe(store, one.get()), "S: g(f(a), 100000000000000000000)");
}

TEST_F(StoreTest, InternedTermsThatNothingReachesAreFreed) {
  const Root kept(store, store.intern(build("f(f(b))")));
  for (int number = 0; number < 200000; ++number)
    store.intern(store.apply(loaded.symbol("f"), {Term::small(number)}));
  collect();
  EXPECT_LT(store.heap().interned_count(), 100U);
  EXPECT_EQ(store.intern(build("f(f(b))")), kept.get());
}

TEST_F(StoreTest, DeepAndExponentiallySharedTermsAreComparedAndCollected) {
  auto tower = [&](const std::string& base) {
    Term term = build(base);
    for (int level = 0; level < 200000; ++level) term = store.apply(loaded.symbol("g"), {term, term});
    return Root(store, term);
  };
  const Root one = tower("a");
  const Root twin = tower("a");
  const Root other = tower("b");
  EXPECT_TRUE(store.equal(one.get(), twin.get()));
  EXPECT_LT(store.compare(one.get(), other.get()), 0);
  collect(2);
  EXPECT_EQ(one.get(), twin.get());
  EXPECT_GT(store.compare(other.get(), one.get()), 0);
}

TEST_F(StoreTest, IntegersLeaveTheWordAndComeBack) {
  const Term above = add_counts(store, Term::small(Term::max_small), Term::small(1));
  const Term below = subtract_counts(store, Term::small(Term::min_small), Term::small(1));
  EXPECT_EQ(loaded.describe(store, above), "NzNat: 4611686018427387904");
  EXPECT_EQ(loaded.describe(store, below), "NzInt: -4611686018427387905");
  EXPECT_EQ(subtract_counts(store, above, Term::small(1)), Term::small(Term::max_small));
  EXPECT_EQ(add_counts(store, below, Term::small(1)), Term::small(Term::min_small));
}

TEST_F(StoreTest, StringsThatShareABufferKeepTheirOwnText) {
  Root grown(store, store.string(""));
  std::string expected;
  for (int step = 0; step < 700; ++step) {
    const Root before = grown;
    const std::string piece(1 + step % 2, static_cast<char>('a' + step % 26));
    grown.set(store.concatenate(grown.get(), store.string(piece)));
    EXPECT_EQ(store.text_of(store.concatenate(before.get(), store.string("!"))), expected + "!");
    expected += piece;
    if (step % 50 == 0) collect();
    ASSERT_EQ(store.text_of(grown.get()), expected);
    ASSERT_EQ(store.intern(store.substring(grown.get(), 1, expected.size())),
              store.intern(store.string(expected.substr(1))));
  }
}

TEST_F(StoreTest, RopesBehaveAsVectorsAndStayBalanced) {
  for (const std::string name : {"list", "bag"}) {
    const SymbolId symbol = loaded.symbol(name);
    Dice dice(7);
    Root whole(store, Term());
    std::vector<Term> expected;
    for (int step = 0; step < 3000; ++step) {
      RopeBuilder builder(store, symbol);
      const int size = static_cast<int>(expected.size());
      if (size > 0 && dice.one_in(3)) {
        const int index = dice.one_in(2) ? dice.below(size) : dice.below(2) * (size - 1);
        whole.set(builder.erase(whole.get(), index));
        expected.erase(expected.begin() + index);
      } else if (size > 0 && dice.one_in(100)) {
        const int from = dice.below(size);
        const int to = from + 1 + dice.below(size - from);
        whole.set(builder.slice(whole.get(), from, to));
        expected = std::vector(expected.begin() + from, expected.begin() + to);
      } else {
        std::vector<Term> more(dice.one_in(10) ? 1 + dice.below(60) : 1);
        for (Term& leaf : more) leaf = Term::small(1 + dice.below(500));
        const bool in_front = dice.one_in(2);
        const Term part = builder.combine(more);
        whole.set(builder.combine(in_front ? std::array{part, whole.get()} : std::array{whole.get(), part}));
        expected.insert(in_front ? expected.begin() : expected.end(), more.begin(), more.end());
      }
      if (name == "bag")
        std::sort(expected.begin(), expected.end(),
                  [](Term one, Term other) { return one.bits() < other.bits(); });
      if (step % 20 != 0 || expected.empty()) continue;
      collect();
      ASSERT_EQ(leaves_of(symbol, whole.get()), expected);
      ASSERT_LE(height_of(symbol, whole.get()), rope::max_slack + 2.5 * std::bit_width(expected.size()));
      ASSERT_EQ(store.intern(whole.get()), store.intern(builder.from_leaves(expected)));
    }
  }
}

TEST_F(StoreTest, AQueueCostsFewNodesAStepAndStaysShallow) {
  const SymbolId list = loaded.symbol("list");
  RopeBuilder builder(store, list);
  const char* const start = store.heap().top();
  Term queue;
  constexpr int steps = 60000;
  for (int step = 0; step < steps; ++step) {
    queue = builder.combine(std::array{queue, Term::small(step)});
    if (step % 3 == 2) queue = builder.erase(queue, 0);
  }
  EXPECT_EQ(rope::at(list, queue, 0), Term::small(steps / 3));
  EXPECT_LT(height_of(list, queue), rope::max_slack + 40);
  EXPECT_LT(store.heap().top() - start, steps * 8 * 4 * static_cast<int>(sizeof(Term)));
}

}  // namespace
}  // namespace lazuli::testing
