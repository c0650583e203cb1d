#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "engine/source/diagnostic.h"

namespace lazuli {

// A view into its file's text, which gives its place too.
struct Token {
  std::string_view text;
};

// Consecutive tokens of one file.
struct Phrase {
  SourcePtr file;
  std::span<const Token> tokens;
};

Span span_of(const SourcePtr& file, const Token& token);
Span span_of(const Phrase& phrase);

// Splits text by Maude's lexical rules, one token at a time.
class Lexer {
 public:
  Lexer(SourcePtr file, Diagnostics& diagnostics, std::uint32_t offset = 0);

  // The next token; at the end of the file its text is empty. Comments are skipped, but for the echoing
  // ones (`***>` and `--->`), each of which is one token.
  Token next();

  // What remains of the current line, trimmed: the file name after `load`.
  Token rest_of_line();

  std::uint32_t offset() const { return offset_; }

 private:
  void skip_space();
  void skip_comment();
  void skip_word();

  SourcePtr file_;
  Diagnostics* diagnostics_;
  std::uint32_t offset_;
};

bool is_echo_comment(const Token& token);

// One of ( ) [ ] { } and the comma, each of which is a token wherever it stands.
inline bool is_special_character(char character) {
  return character == '(' || character == ')' || character == '[' || character == ']' || character == '{' ||
         character == '}' || character == ',';
}

// The length, with both quotes, of the string that starts the text; 0 if none does or it is not closed.
std::size_t string_literal_length(std::string_view text);

}  // namespace lazuli
