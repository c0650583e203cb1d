#pragma once

#include <string>
#include <string_view>

#include "engine/modules/fault.h"
#include "engine/syntax/lexer.h"

namespace lazuli {

// Walks over a phrase whose grammar is fixed. What does not find what it expects throws a Fault.
class Cursor {
 public:
  // `before` is the token that precedes the phrase; an empty phrase's faults are placed after it.
  Cursor(Phrase phrase, Token before) : phrase_(std::move(phrase)), previous_(before) {}

  const SourcePtr& file() const { return phrase_.file; }
  bool at_end() const { return phrase_.tokens.empty(); }
  const Phrase& rest() const { return phrase_; }
  const Token& previous() const { return previous_; }

  // Empty past the end.
  std::string_view peek(std::size_t ahead = 0) const {
    return ahead < phrase_.tokens.size() ? phrase_.tokens[ahead].text : std::string_view();
  }

  Span span() const;                        // Of the next token.
  Span span_from(const Span& start) const;  // Up to the last token taken.

  Phrase take(std::size_t count);
  bool accept(std::string_view text);
  void expect(std::string_view text);
  void expect_end() const;
  [[noreturn]] void expected(const std::string& what) const;

  // A token that is no bracket or comma.
  std::string name(const std::string& what);
  int number(const std::string& what);
  std::string string_literal();  // Without its quotes.

  // How far ahead the first token with this text stands outside parentheses; the length if none does.
  std::size_t distance_to(std::string_view text, std::size_t from = 0) const;

 private:
  Phrase phrase_;
  Token previous_;
};

bool is_punctuation(std::string_view text);

}  // namespace lazuli
