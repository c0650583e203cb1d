// The matcher must find exactly the substitutions that trying every one finds.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/matching/matcher.h"
#include "tests/support/dice.h"
#include "tests/support/loaded_module.h"

namespace lazuli::testing {
namespace {

constexpr const char* theories = R"(
fmod THEORIES is
  sorts Elt Some S . subsorts Elt < Some < S .
  ops a b c : -> Elt .  op e : -> S .
  op u : S -> Elt .     op w : S S -> Elt .
  op it : S -> Elt [iter] .
  op A : S S -> S [assoc] .
  op AU : S S -> S [assoc id: e] .        op AU : Some S -> Some [ditto] .  op AU : S Some -> Some [ditto] .
  op AC : S S -> S [assoc comm] .
  op ACU : S S -> S [assoc comm id: e] .  op ACU : Some S -> Some [ditto] .
  op C : S S -> S [comm] .
  op U : S S -> S [id: e] .               op L : S S -> S [left id: e] .    op R : S S -> S [right id: e] .
  op I : S S -> S [idem] .                op CUI : S S -> S [comm idem id: e] .
endfm)";

using Substitution = std::vector<std::uint64_t>;  // Interned values, by variable.

class Trial {
 public:
  Trial(LoadedModule& loaded, int seed) : loaded_(loaded), dice_(seed), store_(loaded.module(), {}) {
    const std::vector<std::string> binary = {"w", "A", "AU", "AU", "AC", "ACU", "ACU",
                                             "C", "U", "L",  "R",  "I",  "CUI"};
    operators_ = {dice_.pick(binary), dice_.pick(binary)};
  }

  // Returns how many matches there were.
  std::size_t check() {
    const std::string pattern_text = term(2, {"X:S", "Y:S", "E:Elt", "N:Some", "X:S", "a", "b"});
    const Pattern pattern = Pattern::from(store_, loaded_.parse(pattern_text), variables_);
    const Term subject = dice_.one_in(4) ? ground(2) : instance_of(pattern);
    SCOPED_TRACE(pattern_text + " <=? " + loaded_.describe(store_, subject));
    add_pieces(subject);
    add_pieces(store_.build(loaded_.parse("e")));
    if (std::pow(pieces_.size(), variables_.size()) > 30000) return 0;

    std::vector<Term> values(variables_.size());
    std::set<Substitution> expected;
    try_all(pattern, subject, values, 0, expected);
    EXPECT_EQ(found_by_matcher(pattern, subject), expected);
    return expected.size();
  }

 private:
  std::string term(int depth, const std::vector<std::string>& leaves) {
    if (depth == 0 || dice_.one_in(4)) return dice_.pick(leaves);
    const std::string name = dice_.one_in(6) ? dice_.pick({"u", "it"}) : dice_.pick(operators_);
    const std::string first = term(depth - 1, leaves);
    return name + "(" + first + (name == "u" || name == "it" ? "" : ", " + term(depth - 1, leaves)) + ")";
  }

  Term ground(int depth) { return store_.build(loaded_.parse(term(depth, {"a", "a", "b", "c", "e"}))); }

  Term instance_of(const Pattern& pattern) {
    std::vector<Term> values(variables_.size());
    for (Term& value : values) value = ground(dice_.below(2));
    return pattern.instantiate(store_, values);
  }

  // Every term that a variable could stand for.
  void add_pieces(Term term) {
    if (!pieces_.insert(store_.intern(term).bits()).second) return;
    std::vector<Term> arguments;
    store_.arguments_of(term, arguments);
    const Theory theory = store_.traits(term.symbol()).theory;
    if (theory == Theory::Iterated) {
      return add_pieces(
          store_.apply(term.symbol(), {arguments[0], Term::small(arguments[1].small_value() - 1)}));
    }
    for (std::size_t index = 0; index < arguments.size(); ++index) {
      add_pieces(arguments[index]);
      const bool is_at_an_end = index == 0 || index + 1 == arguments.size();
      if (theory != Theory::Bag && (theory != Theory::List || !is_at_an_end)) continue;
      std::vector<Term> others = arguments;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(index));
      add_pieces(store_.apply(term.symbol(), others));
    }
  }

  Substitution substitution_of(std::span<const Term> values) {
    Substitution substitution;
    for (Term value : values) substitution.push_back(store_.intern(value).bits());
    return substitution;
  }

  void try_all(const Pattern& pattern, Term subject, std::vector<Term>& values, int next,
               std::set<Substitution>& found) {
    if (next == variables_.size()) {
      if (store_.equal(pattern.instantiate(store_, values), subject)) found.insert(substitution_of(values));
      return;
    }
    for (std::uint64_t piece : pieces_) {
      values[next] = Term::from_bits(piece);
      if (!store_.signature().sorts().is_subsort(store_.sort_of(values[next]), variables_[next].sort))
        continue;
      try_all(pattern, subject, values, next + 1, found);
    }
  }

  std::set<Substitution> found_by_matcher(const Pattern& pattern, Term subject) {
    const int count = variables_.size();
    Matcher matcher(store_,
                    {{&pattern}, &variables_, std::vector<bool>(count), std::vector<bool>(count, true)});
    std::set<Substitution> found;
    const std::array subjects = {subject};
    for (bool has_one = matcher.find_first(subjects); has_one; has_one = matcher.find_next(subjects)) {
      found.insert(substitution_of(matcher.values()));
    }
    return found;
  }

  LoadedModule& loaded_;
  Dice dice_;
  Store store_;
  std::vector<std::string> operators_;
  VariableTable variables_;
  std::set<std::uint64_t> pieces_;
};

TEST(Matcher, FindsWhatBruteForceFinds) {
  LoadedModule loaded(theories);
  std::size_t matches = 0;
  const int seeds = seed_count(1500);
  for (int seed = 0; seed < seeds && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    matches += Trial(loaded, seed).check();
  }
  EXPECT_GT(matches, static_cast<std::size_t>(seeds) / 2);
}

// Trees of every small height, and on both sides of where merging changes its method.
TEST(Matcher, CountsTheMatchesInListsAndBagsOfEverySize) {
  LoadedModule loaded(theories);
  const auto rewriter = loaded.rewriter();
  auto count_matches = [&](const std::string& pattern, const std::string& subject) {
    int count = 0;
    rewriter->match(loaded.parse(pattern), rewriter->store().build(loaded.parse(subject)), {},
                    [&](auto) { return ++count > 0; });
    return count;
  };
  std::string leaves = "a";
  std::string pairs = "a";
  for (int size = 2; size <= 70; ++size) {
    leaves += ", it^" + std::to_string(size * 37 % 101) + "(b)";
    EXPECT_EQ(count_matches("ACU(E:Elt, X:S)", "ACU(" + leaves + ")"), size);
    EXPECT_EQ(count_matches("ACU(E:Elt, E:Elt, X:S)", "ACU(" + leaves + ", " + leaves + ")"), size);
    EXPECT_EQ(count_matches("w(E:Elt, ACU(E:Elt, X:S))", "w(it^74(b), ACU(" + leaves + "))"), 1);
    EXPECT_EQ(count_matches("w(E:Elt, ACU(E:Elt, X:S))", "w(c, ACU(" + leaves + "))"), 0);
    pairs += ", w(it^" + std::to_string(size) + "(a), it^" + std::to_string(1 + size / 2) + "(c))";
    EXPECT_EQ(count_matches("ACU(w(X:S, K:S), w(Y:S, K:S), Z:S)", "ACU(" + pairs + ")"), (size - 1) / 2 * 2);
    EXPECT_EQ(count_matches("AC(X:S, X:S)", "AC(" + leaves + ", " + leaves + ")"), 1);
    EXPECT_EQ(count_matches("AU(X:S, Y:S)", "AU(" + leaves + ")"), size + 1);
    EXPECT_EQ(count_matches("AU(X:S, E:Elt, Y:S, E:Elt)", "AU(" + leaves + ", " + leaves + ")"), 1);
    EXPECT_EQ(count_matches("A(X:S, X:S)", "A(" + leaves + ", " + leaves + ")"), 1);
  }
}

}  // namespace
}  // namespace lazuli::testing
