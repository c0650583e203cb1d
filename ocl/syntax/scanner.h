#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>

#include "ocl/syntax/tree.h"

namespace lazuli::ocl {

struct Token {
  enum class Kind {
    Word,        // A name or a keyword.
    QuotedName,  // _'any text', which is never a keyword.
    Integer,
    Real,
    String,
    Symbol,
    Bad,  // Its text says why. It is an error only if the parser needs it.
    End,
  };

  Kind kind = Kind::End;
  std::string text;  // With its escapes decoded.
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  bool is(std::string_view word) const {
    return (kind == Kind::Word || kind == Kind::Symbol) && text == word;
  }
};

// Reads tokens on demand, so that OCL can stand inside a file of another language.
class Scanner {
 public:
  explicit Scanner(Span range, Dialect dialect = Dialect::Ocl24);

  const Token& peek(std::size_t ahead = 0);
  Token take();
  bool accept(std::string_view word);

  // The end of the last token taken.
  std::uint32_t position() const { return taken_end_; }
  Span span_of(const Token& token) const { return {range_.file, token.begin, token.end}; }
  Span span_from(std::uint32_t begin) const { return {range_.file, begin, taken_end_}; }

 private:
  char at(std::uint32_t offset) const { return offset < range_.end ? text_[offset] : '\0'; }
  bool looks_at(std::string_view text) const;
  bool at_double_minus() const;
  Token scan();
  bool skip_space();
  void scan_number(Token& token);
  void scan_string(Token& token);
  void scan_mola_string(Token& token);
  bool scan_escape(std::string& out);
  bool scan_code(int base, int least, int most, char32_t& code);
  void scan_symbol(Token& token);

  Span range_;
  Dialect dialect_;
  std::string_view text_;
  std::uint32_t offset_;
  std::uint32_t taken_end_;
  std::deque<Token> ahead_;
};

}  // namespace lazuli::ocl
