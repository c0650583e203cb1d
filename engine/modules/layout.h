#pragma once

#include <string>
#include <string_view>

#include "engine/syntax/lexer.h"

// What a token's place on its line says about where a statement was meant to end.
namespace lazuli {

bool starts_line(const SourceFile& file, const Token& token);

// Only blanks or a comment follow it.
bool ends_line(const SourceFile& file, const Token& token);

// +1 for "(", -1 for ")".
inline int nesting_change(const Token& token) {
  if (token.text.size() != 1) return 0;
  return static_cast<int>(token.text[0] == '(') - static_cast<int>(token.text[0] == ')');
}

// Reports that a full stop belongs after this token.
void report_missing_stop(const SourcePtr& file, const Token& last, std::string_view before,
                         Diagnostics& diagnostics);

// Reports a token such as "Nat." and takes the full stop off it.
void detach_stop(const SourcePtr& file, Token& token, Diagnostics& diagnostics);

// The tokens, with one space wherever they had white space or a comment between them.
std::string text_of(std::span<const Token> tokens);

}  // namespace lazuli
