// The parser's names, keywords and braces.
#include <absl/strings/ascii.h>

#include "mola/syntax/parser.h"

namespace lazuli::mola::syntax {

using ocl::syntax_error;
using ocl::Token;

Name Parser::name(std::string_view what) {
  const Token token = ocl_.name(what);
  return {token.text, scanner_.span_of(token)};
}

// A metamodel may use any word, even one of OCL's.
Name Parser::feature_name(std::string_view what) {
  if (scanner_.peek().kind != Token::Kind::Word) return name(what);
  const Token token = scanner_.take();
  return {token.text, scanner_.span_of(token)};
}

Name Parser::reference(std::string_view what) {
  if (ocl_.at_name()) {
    syntax_error(here(), std::string(what) + " begins with `@`; write `@" + scanner_.peek().text + "`");
  }
  return name_or_reference(what);
}

Name Parser::name_or_reference(std::string_view what) {
  const std::uint32_t begin = scanner_.peek().begin;
  const bool is_reference = scanner_.accept("@");
  Name read = name(what);
  read.is_reference = is_reference;
  read.span.begin = begin;
  for (const char* taken : {"self", "true", "false", "NULL", "null", "invalid"}) {
    if (read.text == taken) syntax_error(read.span, "`" + read.text + "` is a keyword; choose another name");
  }
  return read;
}

// No word is reserved: before `:` or `.` it is a name. The document writes NOT and ELSE in capitals.
bool Parser::at_keyword(std::string_view word) {
  const Token& token = scanner_.peek();
  const bool may_shout = word == "not" || word == "else";
  if (!token.is(word) && !(may_shout && token.is(absl::AsciiStrToUpper(std::string(word))))) return false;
  return !scanner_.peek(1).is(":") && !scanner_.peek(1).is(".");
}

bool Parser::accept_keyword(std::string_view word) {
  if (!at_keyword(word)) return false;
  scanner_.take();
  return true;
}

bool Parser::at_becomes(std::size_t ahead) {
  return scanner_.peek(ahead).is(":") && scanner_.peek(ahead + 1).is("=");
}

bool Parser::accept_becomes() { return at_becomes() && scanner_.accept(":") && scanner_.accept("="); }

void Parser::nest() {
  if (++nesting_ <= max_nesting) return;
  syntax_error(here(), "this is nested more than " + std::to_string(max_nesting) +
                           " deep; move a part into a diagram of its own");
}

Span Parser::open_brace(std::string_view purpose) {
  Span opening = here();
  nest();
  ocl_.expect("{", purpose);
  return opening;
}

// Semicolons may separate what stands on one line.
bool Parser::accept_closing_brace(const Span& opening) {
  while (scanner_.peek().is(";")) scanner_.take();
  if (scanner_.peek().kind == Token::Kind::End) syntax_error(opening, "this `{` has no closing `}`");
  if (!scanner_.accept("}")) return false;
  --nesting_;
  return true;
}

}  // namespace lazuli::mola::syntax
