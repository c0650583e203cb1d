// Printing a term and parsing it again gives the same term, in random mixfix signatures.

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "engine/syntax/operator_name.h"
#include "tests/support/dice.h"
#include "tests/syntax/syntax_fixture.h"

namespace lazuli::testing {
namespace {

class RandomSyntax {
 public:
  explicit RandomSyntax(unsigned seed) : random_(seed), overloads_(seed % 2 == 0) {
    for (const std::string& sort : sorts_) {
      declare(module_->signature, "only" + sort, {sort});
      if (overloads_) declare(module_->signature, "shared", {sort});
    }
    for (int number = 0; number < 8; ++number) add_operator(number);
    if (below(2) == 0)
      declare(module_->signature, "__", {"A", "A", "A"}, {.associative = true, .precedence = precedence()});
  }

  const std::shared_ptr<Module>& module() const { return module_; }

  Term term(Store& store, KindId kind, int depth) {
    const Signature& signature = module_->signature;
    while (true) {
      const auto id =
          static_cast<SymbolId>(first_operator + below(signature.symbol_count() - first_operator));
      const Symbol& symbol = signature.symbol(id);
      if (symbol.range != kind || (depth == 0 && symbol.arity() > 0)) continue;
      std::vector<Term> arguments;
      arguments.reserve(symbol.domain.size());
      for (const KindId argument : symbol.domain) arguments.push_back(term(store, argument, depth - 1));
      return store.apply(id, arguments);
    }
  }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }
  int precedence() { return 10 + 30 * static_cast<int>(below(4)); }

  // Each operator has tokens of its own, since shared ones make grammars that no parentheses can rescue.
  void add_operator(int number) {
    static const std::vector<std::string> shapes{"_#_", "_#_",  "_#_",  "#_",    "_#",
                                                 "#_%", "_#_%", "#_%_", "_#_%_", "#"};
    std::string name;
    for (const char character : shapes[below(shapes.size())]) {
      name += character == '_' ? "_" : character + std::to_string(number);
    }
    const int places = count_underscores(name);
    std::vector<std::string> sorts((places == 0 ? 1 + below(3) : places) + 1);
    for (std::string& sort : sorts) sort = sorts_[below(4) == 0 ? 1 : 0];
    if (overloads_ && places > 0) sorts.assign(sorts.size(), std::string(sorts[0]));
    const bool uniform = std::ranges::count(sorts, sorts[0]) == std::ssize(sorts);
    Attributes attributes{.associative = uniform && sorts.size() == 3 && below(2) == 0,
                          .iterated = uniform && sorts.size() == 2 && below(2) == 0};
    if (below(4) != 0) attributes.precedence = precedence();
    if (below(2) == 0) {
      for (int place = 0; place < places; ++place) attributes.gather += "eE"[below(2)];
    }
    declare(module_->signature, name, sorts, attributes);
  }

  std::mt19937 random_;
  // An overloaded constant between mixfix operators of two kinds is printed bare, as in Maude, and may then
  // have two readings. So a signature has either such constants or such operators.
  bool overloads_;
  std::vector<std::string> sorts_{"A", "B"};
  std::shared_ptr<Module> module_ = std::make_shared<Module>(Module{"M", Signature(SortOrder(sorts_, {}))});
};

TEST(RoundTrip, PrintedTermsParseBackToThemselves) {
  for (int seed = 0; seed < seed_count(300); ++seed) {
    RandomSyntax syntax(seed);
    Store store(syntax.module(), {});
    TermParser parser(store.signature(), {});
    for (const PrintOptions options :
         {PrintOptions{}, PrintOptions{.with_parentheses = true}, PrintOptions{.mixfix = false}}) {
      Printer printer(store.signature(), options);
      for (int round = 0; round < 10; ++round) {
        const Term term = syntax.term(store, round % 2, 4);
        const std::string text = printer.to_string(store, term);
        Lexed lexed(text);
        const Expression parsed = parser.parse_term(lexed.phrase(), lexed.diagnostics).value_or(Expression());
        ASSERT_EQ(lexed.messages(), "") << "seed " << seed << ": " << text;
        ASSERT_TRUE(store.equal(store.build(parsed), term)) << "seed " << seed << ": " << text;
      }
    }
  }
}

}  // namespace
}  // namespace lazuli::testing
