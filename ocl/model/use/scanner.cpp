#include "ocl/model/use/scanner.h"

#include <algorithm>

#include "ocl/model/text.h"

namespace lazuli::model {
namespace {

using TokenKind = Scanner::Token::Kind;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) {
  return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_' || c == '$' || (c & 0x80) != 0;
}

std::size_t number_length(std::string_view text) {
  auto after_digits = [&](std::size_t at) {
    return std::min(text.find_first_not_of("0123456789", at), text.size());
  };
  auto digit_at = [&](std::size_t at) { return at < text.size() && is_digit(text[at]); };
  std::size_t at = after_digits(0);
  if (digit_at(at + 1) && text[at] == '.') at = after_digits(at + 1);
  if (at + 1 < text.size() && (text[at] | 0x20) == 'e') {
    const std::size_t exponent = at + (text[at + 1] == '+' || text[at + 1] == '-' ? 2 : 1);
    if (digit_at(exponent)) at = after_digits(exponent);
  }
  return at;
}

// A string that is never closed ends with its line, for the OCL parser to complain of.
std::size_t string_length(std::string_view text, std::size_t opening) {
  for (std::size_t at = opening + 1; at < text.size(); ++at) {
    if (text[at] == text[opening]) return at + 1;
    if (text[at] == '\\') ++at;
  }
  return std::min(text.find('\n'), text.size());
}

std::size_t symbol_length(std::string_view text) {
  for (std::string_view symbol : {"?->", "?.", "->", "::", ":=", "..", "<=", ">=", "<>"}) {
    if (text.starts_with(symbol)) return symbol.size();
  }
  return 1;
}

}  // namespace

Scanner::Scanner(const Span& text)
    : file_(text.file), text_(text.file->text().substr(0, text.end)), previous_end_(text.begin) {
  next_ = scan(text.begin);
}

std::uint32_t Scanner::skip_blanks(std::uint32_t at, bool& crossed_line) const {
  while (at < text_.size()) {
    const std::string_view rest = text_.substr(at);
    if (is_space(rest[0]) || rest[0] == '\f') {
      crossed_line = crossed_line || rest[0] == '\n';
      ++at;
    } else if (rest.starts_with("\xC2\xA0")) {
      at += 2;
    } else if (rest.starts_with("--") || rest.starts_with("//")) {
      at += std::min(rest.find('\n'), rest.size());
    } else if (rest.starts_with("/*")) {
      const std::size_t close = rest.find("*/", 2);
      if (close == std::string_view::npos)
        throw ReadError{{file_, at, at + 2}, "this comment has no closing */"};
      at += close + 2;
    } else {
      break;
    }
  }
  return at;
}

Scanner::Token Scanner::scan(std::uint32_t from) const {
  Token token = {.starts_line = from == 0};
  token.begin = skip_blanks(from, token.starts_line);
  const std::string_view rest = text_.substr(token.begin);
  if (rest.empty()) return token;
  std::size_t length = 0;
  if (rest.starts_with("_'")) {
    token.kind = TokenKind::Word;
    length = string_length(rest, 1);
  } else if (is_letter(rest[0])) {
    token.kind = TokenKind::Word;
    while (length < rest.size() && (is_letter(rest[length]) || is_digit(rest[length])) &&
           !rest.substr(length).starts_with("\xC2\xA0")) {
      ++length;
    }
  } else if (is_digit(rest[0])) {
    token.kind = TokenKind::Number;
    length = number_length(rest);
  } else if (rest[0] == '\'' || rest[0] == '"') {
    token.kind = TokenKind::String;
    length = string_length(rest, 0);
  } else {
    token.kind = TokenKind::Symbol;
    length = symbol_length(rest);
  }
  token.text = rest.substr(0, length);
  return token;
}

Scanner::Token Scanner::take() {
  const Token taken = next_;
  if (at_end()) return taken;
  previous_end_ = taken.end();
  next_ = scan(previous_end_);
  return taken;
}

bool Scanner::at_any(std::initializer_list<std::string_view> texts) const {
  return std::ranges::find(texts, next_.text) != texts.end();
}

bool Scanner::accept(std::string_view text) {
  if (!at(text)) return false;
  take();
  return true;
}

void Scanner::fail_expecting(std::string_view what) const {
  if (at_end()) {
    throw ReadError{{file_, previous_end_, previous_end_}, "expected " + std::string(what) + " after this"};
  }
  throw ReadError{span_of(next_), "expected " + std::string(what) + ", not " + quote(next_.text)};
}

void Scanner::expect(std::string_view text) {
  if (!accept(text)) fail_expecting(quote(text));
}

Name Scanner::name(std::string_view what) {
  if (!next_.is_word()) fail_expecting(what);
  const Token token = take();
  const bool is_quoted = token.text.starts_with("_'") && token.text.size() > 2;
  return {std::string(is_quoted ? token.text.substr(2, token.text.size() - 3) : token.text), span_of(token)};
}

Name Scanner::qualified_name(std::string_view what, bool allows_colons) {
  Name result = name(what);
  while (at("#") || (allows_colons && at("::"))) {
    take();
    result.text += "::" + name(what).text;
  }
  result.span = span_from(result.span.begin);
  return result;
}

std::string Scanner::string(std::string_view what) {
  if (next_.kind != TokenKind::String || next_.text.size() < 2 || next_.text.back() != next_.text.front()) {
    fail_expecting(what);
  }
  const std::string_view text = take().text;
  return std::string(text.substr(1, text.size() - 2));
}

Span Scanner::type() {
  const std::uint32_t begin = next_.begin;
  do {
    name("a type");
  } while (accept("#") || accept("::"));
  const std::string_view written = text_of(span_from(begin));
  for (std::string_view compound : {"Set", "Bag", "Sequence", "OrderedSet", "Collection", "Tuple", "Map"}) {
    if (written == compound && at("(")) brackets();
  }
  return span_from(begin);
}

Span Scanner::brackets() {
  const Token opening = next_;
  int depth = 0;
  do {
    if (at_end()) throw ReadError{span_of(opening), "this " + quote(opening.text) + " is never closed"};
    depth += at_any({"(", "[", "{"}) ? 1 : at_any({")", "]", "}"}) ? -1 : 0;
    take();
  } while (depth > 0);
  return span_from(opening.begin);
}

// Where an expression must end even though a bracket is open or an operand is missing.
bool Scanner::at_declaration() const {
  if (at_end()) return true;
  if (!next_.starts_line || !at_any({"context", "inv", "pre", "post", "def", "endpackage"})) return false;
  const Token second = peek_second();
  if (second.text == ":" || second.kind == TokenKind::End) return true;
  const std::initializer_list<std::string_view> going_on = {"and",  "or",   "xor",   "implies",
                                                            "then", "else", "endif", "in"};
  return second.is_word() && std::ranges::find(going_on, second.text) == going_on.end();
}

// Skips brackets, or an `if` with its `endif`.
void Scanner::skip_nested() {
  int depth = 0;
  do {
    depth += at_any({"(", "[", "{", "if"}) ? 1 : at_any({")", "]", "}", "endif"}) ? -1 : 0;
    take();
  } while (depth > 0 && !at_declaration());
}

// Skips an operand with its prefixes and suffixes, or returns false if there is none.
bool Scanner::skip_operand(int& open_lets) {
  while (at_any({"not", "-", "+", "#", "@", "let"})) open_lets += take().text == "let" ? 1 : 0;
  if (at_declaration() || (next_.kind == TokenKind::Symbol && !at_any({"(", "*"}))) return false;
  const bool is_literal = at_any({"Set", "Bag", "Sequence", "OrderedSet", "Collection", "Tuple", "Map"});
  bool may_be_called = next_.is_word() && !at("if");
  if (at_any({"(", "if"})) {
    skip_nested();
  } else if (take().kind == TokenKind::String) {
    while (next_.kind == TokenKind::String) take();
  }
  while (true) {
    if (at("[") || (at("(") && may_be_called) || (at("{") && is_literal)) {
      skip_nested();
      may_be_called = false;
    } else if (at("@") && peek_second().text == "pre") {
      take();
      take();
    } else if (at_any({".", "->", "?.", "?->", "::"}) || (at("#") && next_.begin == previous_end_)) {
      take();
      if (!next_.is_word()) return true;
      take();
      may_be_called = true;
    } else {
      return true;
    }
  }
}

Span Scanner::expression() {
  const std::uint32_t begin = next_.begin;
  int open_lets = 0;
  while (skip_operand(open_lets)) {
    if (open_lets > 0 && at("in")) {
      --open_lets;
    } else if (!at_any({"+", "-", "*", "/", "<", ">", "<=", ">=", "=", "<>", "and", "or", "xor", "implies",
                        "div", "and2", "or2", "xor2", "implies2"}) &&
               !(open_lets > 0 && at_any({":", ","}))) {
      break;
    }
    take();
  }
  if (previous_end_ <= begin) fail_expecting("an expression");
  return span_from(begin);
}

}  // namespace lazuli::model
