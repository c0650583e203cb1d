// The lazy OCL paper's rule: what has a valid value in strict evaluation has the same in lazy evaluation.
#include <absl/strings/str_replace.h>
#include <gtest/gtest.h>

#include <map>
#include <random>

#include "tests/ocl/harness.h"
#include "tests/support/dice.h"

namespace lazuli::ocl::testing {
namespace {

// Grows well-typed expressions from templates. `%I` and `%B` stand for an Integer and a Boolean, `%Q` and
// `%O` for a Sequence and an OrderedSet, `%S` and `%G` for a Set and a Bag, and `%C` for any of the four.
// `%v` declares an Integer variable, which the rest of the template may use.
class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  std::string make(char type, int depth) {
    if (type == 'C') type = "QOSG"[below(4)];
    const std::vector<std::string>& choices = depth == 0 ? leaves_.at(type) : templates_.at(type);
    const std::string& chosen = choices[below(choices.size())];
    const int outer = variables_;
    std::string text;
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      if (chosen[i] != '%') {
        text += chosen[i];
      } else if (const char hole = chosen[++i]; hole == 'v') {
        text += "v" + std::to_string(variables_++);
      } else if (hole == 'n' || hole == 'x') {
        text += hole == 'x' && variables_ > 0 ? "v" + std::to_string(below(variables_))
                                              : std::to_string(below(6));
      } else {
        text += "(" + make(hole, std::max(0, depth - 1 - below(2))) + ")";
      }
    }
    variables_ = outer;
    return text;
  }

 private:
  int below(std::size_t bound) { return static_cast<int>(random_() % bound); }

  std::mt19937 random_;
  int variables_ = 0;
  std::map<char, std::vector<std::string>> leaves_ = {
      {'I', {"%n", "%x", "%x"}},
      {'B', {"true", "false", "%x < %n", "%x <> %x"}},
      {'Q', {"Sequence{%n..%n}", "Sequence{%x, %n, %n}", "Sequence{1..20}"}},
      {'O', {"OrderedSet{%x, %n, %n}", "OrderedSet{%n..7}"}},
      {'S', {"Set{%x, %n, %n}", "Set{%n..%n}"}},
      {'G', {"Bag{%x, %n, %n, %n}", "Bag{}->including(%x)"}}};
  std::map<char, std::vector<std::string>> templates_ = {
      {'I',
       {"%I + %I", "%I * %I", "%I.mod(%I)", "%C->size()", "%C->sum()", "%C->max()", "%C->count(%I)",
        "%Q->at(%I)", "%O->at(%I)", "%Q->first()", "%O->last()", "%Q->indexOf(%I)", "%C->any(%v | %B)",
        "if %B then %I else %I endif", "%C->iterate(%v; a : Integer = 1 | a + %I)", "%C->product(%C)->size()",
        "%C->collectBy(%v | %I)->values()->sum()"}},
      {'B',
       {"%B and %B", "%B or %B", "%B implies %B", "not %B", "%I < %I", "%C = %C", "%S = %S", "%C->isEmpty()",
        "%C->includes(%I)", "%C->includesAll(%C)", "%C->excludesAll(%C)", "%C->exists(%v | %B)",
        "%C->forAll(%v, %v | %B)", "%C->one(%v | %B)", "%C->isUnique(%v | %I)", "%Q->startsWith(%Q)"}},
      {'Q',
       {"%Q->select(%v | %B)", "%O->collect(%v | %I)", "%Q->collect(%v | %C)", "%Q->union(%Q)",
        "%Q->append(%I)", "%Q->prepend(%I)", "%Q->insertAt(%I, %I)", "%Q->subSequence(%I, %I)",
        "%Q->reverse()", "%C->asSequence()", "%G->sortedBy(%v | %I)", "%Q->difference(%C)",
        "%C->iterate(%v; a : Sequence(Integer) = Sequence{0} | a->append(a->last() + %I))"}},
      {'O',
       {"%O->reject(%v | %B)", "%O->union(%O)", "%O->append(%I)", "%O->prepend(%I)", "%O->including(%I)",
        "%C->asOrderedSet()", "%O->appendAll(%Q)", "%Q->closure(%v | %I.mod(9))"}},
      {'S',
       {"%S->select(%v | %B)", "%S->union(%S)", "%S->intersection(%C)", "%S - %S",
        "%S->symmetricDifference(%S)", "%S->including(%I)", "%C->asSet()", "Set{%S, %S}->flatten()",
        "%C->iterate(%v; a : Set(Integer) = Set{} | a->union(%S)->excluding(%I))"}},
      {'G',
       {"%S->collect(%v | %I)", "%G->collect(%v | %C)", "%G->union(%C)", "%G->intersection(%G)",
        "%G->excluding(%I)", "%C->asBag()"}}};
};

TEST(OclCompatibility, AValidStrictValueIsTheLazyValue) {
  const Harness lazy({.warm_up = 150});
  const Harness strict({.strict = true, .warm_up = 2000});
  int valid = 0;
  const int seeds = lazuli::testing::seed_count(600);
  for (int seed = 0; seed < seeds; ++seed) {
    const std::string expression = Generator(seed).make("IBC"[seed % 3], 4);
    const Answer standard = strict.answer(expression);
    ASSERT_FALSE(standard.is_error()) << "seed " << seed << ": " << expression << "\n" << standard.text;
    if (standard.is_invalid()) continue;
    ++valid;
    ASSERT_EQ(lazy.answer(expression).text, standard.text) << "seed " << seed << ": " << expression;
  }
  EXPECT_GT(valid, seeds / 3);
}

TEST(OclCompatibility, TwinsAnswerAsTheirEquationsDo) {
  const Harness twins({.warm_up = 2000});
  const Harness equations({.twins = false, .warm_up = 2000});
  for (int seed = 1000; seed < 1000 + lazuli::testing::seed_count(200); ++seed) {
    const std::string expression = Generator(seed).make('C', 4);
    ASSERT_EQ(twins.answer(expression).text, equations.answer(expression).text)
        << "seed " << seed << ": " << expression;
  }
  // Keys of every shape, and 2^60 apart so that hashes collide, come and go.
  for (const std::string key :
       {"n", "-n * 4096", "n * 1152921504606846976", "n / 4", "'é' + n.toString()", "Set{n, 1}"}) {
    const std::string expression = absl::StrReplaceAll(
        "Sequence{1..600}->collect(i | (i * i * 31).mod(211))->iterate(n; s : OrderedSet(OclAny) = "
        "OrderedSet{} | "
        "if s->includes(KEY) then s->excluding(KEY) else s->including(KEY) endif)",
        {{"KEY", key}});
    const Answer answer = twins.answer(expression);
    EXPECT_TRUE(answer.text.starts_with("OrderedSet{")) << answer.text;
    EXPECT_EQ(answer.text, equations.answer(expression).text) << key;
  }
}

// Rewrites, unlike seconds, are the same on every machine.
TEST(OclCompatibility, LoopsOverCollectionsAreNotQuadratic) {
  const Harness harness;
  for (const std::string expression : {
           "Sequence{1..N}->iterate(n; s : Set(Integer) = Set{0} | if s->includes(n) then s else "
           "s->union(Set{n}) endif)->size() - 1",
           "Sequence{1..N}->iterate(n; s : OrderedSet(Integer) = OrderedSet{} | "
           "s->prepend(s->size()))->size()",
           "Sequence{1..N}->iterate(n; m : Map(Integer, Integer) = Map{0 with 0} | m->including(n, m->at(n - "
           "1) + 1))->at(N)",
           "let s = Sequence{1..N}->collect(n | n) in s->select(i | s->at(i) = s->indexOf(i) and s->count(i) "
           "<= s->max())->size()",
           "let s = Set{1..*} in Sequence{1..N}->select(i | s->includes(i))->size()",
       }) {
    EXPECT_EQ(harness.answer(absl::StrReplaceAll(expression, {{"N", "20000"}})).text, "20000") << expression;
  }
}

}  // namespace
}  // namespace lazuli::ocl::testing
