#include "engine/modules/cursor.h"

#include <charconv>

#include "engine/modules/layout.h"

namespace lazuli {

bool is_punctuation(std::string_view text) {
  return text.size() == 1 && std::string_view("()[]{},").find(text[0]) != std::string_view::npos;
}

Span Cursor::span() const {
  if (!at_end()) return span_of(file(), phrase_.tokens.front());
  Span span = span_of(file(), previous_);
  span.begin = span.end;
  return span;
}

Span Cursor::span_from(const Span& start) const {
  return {file(), start.begin, std::max(start.begin, span_of(file(), previous_).end)};
}

Phrase Cursor::take(std::size_t count) {
  Phrase taken{file(), phrase_.tokens.first(count)};
  if (count > 0) previous_ = taken.tokens.back();
  phrase_.tokens = phrase_.tokens.subspan(count);
  return taken;
}

bool Cursor::accept(std::string_view text) {
  if (at_end() || peek() != text) return false;
  previous_ = phrase_.tokens.front();
  phrase_.tokens = phrase_.tokens.subspan(1);
  return true;
}

void Cursor::expect(std::string_view text) {
  if (accept(text)) return;
  if (!is_punctuation(text) && !std::isalpha(static_cast<unsigned char>(text[0]))) {
    for (const Token& token : {previous_, Token{peek()}}) {
      if (token.text.size() > text.size() && token.text.find(text) != std::string_view::npos) {
        fail(span_of(file(), token), quote(token.text) + " is one word; put spaces around " + quote(text));
      }
    }
  }
  expected(quote(text));
}

void Cursor::expect_end() const {
  if (!at_end()) expected("a full stop");
}

void Cursor::expected(const std::string& what) const {
  fail(span(),
       "expected " + what + (at_end() ? " after " + quote(previous_.text) : ", not " + quote(peek())));
}

std::string Cursor::name(const std::string& what) {
  if (at_end() || is_punctuation(peek())) expected(what);
  return std::string(take(1).tokens.front().text);
}

int Cursor::number(const std::string& what) {
  const std::string_view text = peek();
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < 0) expected(what);
  take(1);
  return value;
}

std::string Cursor::string_literal() {
  const std::string_view text = peek();
  if (text.size() < 2 || text.front() != '"' || text.back() != '"') expected("a string in double quotes");
  take(1);
  return std::string(text.substr(1, text.size() - 2));
}

std::size_t Cursor::distance_to(std::string_view text, std::size_t from) const {
  int depth = 0;
  for (std::size_t index = 0; index < phrase_.tokens.size(); ++index) {
    depth += nesting_change(phrase_.tokens[index]);
    if (depth <= 0 && index >= from && phrase_.tokens[index].text == text) return index;
  }
  return phrase_.tokens.size();
}

}  // namespace lazuli
