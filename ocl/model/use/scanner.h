#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "engine/source/diagnostic.h"

namespace lazuli::model {

// Thrown by the readers of USE's files, and reported by whoever called them.
struct ReadError {
  Span span;
  std::string message;
};

// A name and where it was written.
struct Name {
  std::string text;
  Span span;
};

// Reads the declarations and statements that surround OCL. Of OCL itself it knows only enough to tell where
// an expression ends, so a mistake inside one is left to the OCL parser, and spoils nothing else.
class Scanner {
 public:
  struct Token {
    enum class Kind { End, Word, Number, String, Symbol };
    Kind kind = Kind::End;
    std::string_view text;
    std::uint32_t begin = 0;
    bool starts_line = false;

    bool is_word() const { return kind == Kind::Word; }
    std::uint32_t end() const { return begin + static_cast<std::uint32_t>(text.size()); }
  };

  explicit Scanner(const Span& text);

  const Token& peek() const { return next_; }
  Token peek_second() const { return scan(next_.end()); }
  Token take();
  Span span_of(const Token& token) const { return {file_, token.begin, token.end()}; }
  Span span_from(std::uint32_t begin) const { return {file_, begin, std::max(begin, previous_end_)}; }

  bool at_end() const { return next_.kind == Token::Kind::End; }
  bool at(std::string_view text) const { return next_.text == text; }
  bool at_any(std::initializer_list<std::string_view> texts) const;
  bool accept(std::string_view text);

  // These throw ReadError.
  void expect(std::string_view text);
  Name name(std::string_view what);
  Name qualified_name(std::string_view what,
                      bool allows_colons = true);  // With `model#` or `package::` before it, if written.
  std::string string(std::string_view what);       // Without its quotes.
  Span type();
  Span expression();
  Span brackets();  // From the opening one to its partner.
  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  Token scan(std::uint32_t from) const;
  std::uint32_t skip_blanks(std::uint32_t at, bool& crossed_line) const;
  bool at_declaration() const;
  void skip_nested();
  bool skip_operand(int& open_lets);

  SourcePtr file_;
  std::string_view text_;  // The file, up to the end of what is read.
  Token next_;
  std::uint32_t previous_end_ = 0;
};

}  // namespace lazuli::model
