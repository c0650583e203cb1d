#include <gtest/gtest.h>

#include "engine/syntax/literals.h"
#include "engine/syntax/operator_name.h"
#include "tests/syntax/syntax_fixture.h"

namespace lazuli::testing {
namespace {

std::string split(const std::string& text) {
  Lexed lexed(text);
  std::string out;
  for (const Token& token : lexed.phrase().tokens) out.append(token.text).append("|");
  return out + lexed.messages();
}

TEST(Lexer, OnlySpacesAndSpecialCharactersPartTokens) {
  EXPECT_EQ(split("f(a+b,[x]){é}."), "f|(|a+b|,|[|x|]|)|{|é|}|.|");
  EXPECT_EQ(split("_`[_`] a`b"), "_`[_`]|a`b|");
  EXPECT_EQ(split(R"("a (\" b" 'x"y z")"), R"("a (\" b"|'x"y z"|)");
}

TEST(Lexer, Comments) {
  EXPECT_EQ(split("a ***b\nc --- d\ne---f"), "a|c|e---f|");
  EXPECT_EQ(split("a *** (one\n(two) `) ) b"), "a|b|");
  EXPECT_EQ(split("----(a\nb"), "b|");
  EXPECT_EQ(split("***> (a\nb"), "***> (a|b|");
}

TEST(Lexer, ReportsWhatIsNotClosed) {
  EXPECT_EQ(split("\"a\nb"), "\"a|b|this string has no closing '\"' on its line\n");
  EXPECT_TRUE(split("a ***( b").starts_with("a|this comment starts with '('"));
  EXPECT_EQ(split("a\x01\x02 b"), "a|b|a control character stands here; delete it\n");
}

TEST(OperatorName, IsTheSameHoweverItIsWritten) {
  for (const char* text : {"_[_] a b", "_`[_`]a`b", "_ [ _ ] a   b"}) {
    EXPECT_EQ(operator_name(Lexed(text).phrase().tokens), "_[_]a b");
  }
  EXPECT_EQ(backquoted("_[_]a b"), "_`[_`]a`b");
  EXPECT_EQ(count_underscores("_\"a_b\"_"), 2);
}

TEST(Literals, Forms) {
  for (const char* text : {"-0", "+1", "1/0", "1/02", "1e", ".", "-", "1.2.3", "\"a\"b"}) {
    EXPECT_EQ(literal_form(text), LiteralForm::None) << text;
  }
  for (const char* text : {"1.", ".5", "1e3", "+1.0", "-Infinity"})
    EXPECT_EQ(literal_form(text), LiteralForm::Float) << text;
  EXPECT_EQ(literal_form("-1/2"), LiteralForm::Rational);
  EXPECT_EQ(canonical_integer("-007"), "-7");
}

TEST(Literals, FloatsAndStringsAreWrittenAsInMaude) {
  EXPECT_EQ(write_float(read_float("0.1")), "1.0000000000000001e-1");
  EXPECT_EQ(write_float(read_float("-100.")), "-1.0e+2");
  EXPECT_EQ(write_float(read_float("1e999")), "Infinity");
  EXPECT_EQ(write_float(read_float("1e-999")), "0.0");
  EXPECT_EQ(write_string(read_string(R"("\1é\t\q\"")")), R"("\001\303\251\tq\"")");
}

}  // namespace
}  // namespace lazuli::testing
