// Sizes at which recursion would overflow the stack, and a quadratic parser would never finish.

#include <gtest/gtest.h>

#include <sstream>

#include "tests/syntax/syntax_fixture.h"

namespace lazuli::testing {
namespace {

constexpr std::size_t size = 60'000;

class LargeTerms : public ::testing::Test {
 protected:
  LargeTerms() {
    Signature& signature = module_->signature;
    for (const char* name : {"a", "b"}) declare(signature, name, {"S"});
    declare(signature, "t", {"T"});
    for (const char* name : {"f", "s_", "_!"}) declare(signature, name, {"S", "S"});
    declare(signature, "g", {"S", "T", "S"});
    declare(signature, "pair", {"S", "S", "S"});
    declare(signature, "max", {"S", "S", "S"}, {.associative = true});
    declare(signature, "__", {"S", "S", "S"}, {.associative = true, .precedence = 25});
    declare(signature, "_+_", {"S", "S", "S"}, {.associative = true, .precedence = 33});
    declare(signature, "_*_", {"S", "S", "S"}, {.associative = true, .precedence = 31});
    declare(signature, "_-_", {"S", "S", "S"}, {.precedence = 33, .gather = "Ee"});
    declare(signature, "_:_", {"T", "S", "S"});
    declare(signature, "_?_", {"S", "S", "S"});
    declare(signature, "_;_", {"T", "T", "T"}, {.associative = true, .gather = "EE"});
  }

  std::string reprint(const std::string& text) {
    Lexed lexed(text);
    const auto parsed = TermParser(module_->signature, {}).parse_term(lexed.phrase(), lexed.diagnostics);
    if (std::string messages = lexed.messages(); !parsed || !messages.empty()) return messages;
    Store store(module_, {});
    std::ostringstream out;
    Printer(module_->signature).print(out, store, store.build(*parsed));
    return out.str();
  }

  void expect_unchanged(const std::string& text) {
    const std::string printed = reprint(text);
    EXPECT_TRUE(printed == text) << text.substr(0, 40) << " became " << printed.substr(0, 200);
  }

  std::shared_ptr<Module> module_ =
      std::make_shared<Module>(Module{"M", Signature(SortOrder({"S", "T"}, {}))});
};

TEST_F(LargeTerms, DeepTerms) {
  expect_unchanged(repeated("f(", size) + "a" + repeated(")", size));
  expect_unchanged(repeated("s ", size) + "a");
  expect_unchanged("a" + repeated(" !", size));
  EXPECT_EQ(reprint(repeated("(", size) + "a" + repeated(")", size)), "a");
}

TEST_F(LargeTerms, LongChains) {
  expect_unchanged(repeated("a f(b) ", size) + "a");
  expect_unchanged(repeated("a + ", size) + "a");
  expect_unchanged(repeated("a * b + b + ", size) + "a");
  expect_unchanged(repeated("a - ", size) + "a");
  expect_unchanged(repeated("t : ", size) + "a");
  expect_unchanged("max(" + repeated("a, ", size) + "a)");
  expect_unchanged(repeated("t ; (", size) + "t ; t" + repeated(")", size));
  EXPECT_TRUE(reprint(repeated("t ; ", size) + "t").starts_with("t ; (t ; (t"));
}

TEST_F(LargeTerms, AChainThatMightEndAtEveryElement) {
  declare(module_->signature, "_,_", {"S", "S", "S"}, {.associative = true});
  expect_unchanged("g(" + repeated("a,", size) + "a, t)");
}

TEST_F(LargeTerms, ErrorsAtTheBottom) {
  EXPECT_TRUE(reprint(repeated("f(", size) + "t" + repeated(")", size)).starts_with("'f' cannot be applied"));
  EXPECT_TRUE(reprint(repeated("s ", size) + "a ? a ? a").starts_with("this is ambiguous"));
  EXPECT_TRUE(reprint(repeated("a ? ", 2000) + "a").starts_with("this term is ambiguous"));
}

TEST_F(LargeTerms, SharedSubtermsAreWrittenInFull) {
  Store store(module_, {});
  const Signature& signature = module_->signature;
  Term term = store.apply(signature.symbols_named("a")[0]);
  std::string text = "a";
  for (int level = 0; level < 20; ++level) {
    term = store.apply(signature.symbols_named("pair")[0], {term, term});
    text = std::string("pair(").append(text).append(", ").append(text).append(")");
  }
  std::ostringstream out;
  Printer(signature).print(out, store, term);
  EXPECT_TRUE(out.str() == text);
  EXPECT_TRUE(Printer(signature).to_string(store, term) == text);
}

}  // namespace
}  // namespace lazuli::testing
