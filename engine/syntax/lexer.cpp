#include "engine/syntax/lexer.h"

#include <algorithm>

#include "engine/source/typography.h"

namespace lazuli {
namespace {

constexpr std::size_t comment_mark_length = 3;

bool is_space(char character) { return character == ' ' || (character >= '\t' && character <= '\r'); }
bool is_control(char character) { return static_cast<unsigned char>(character) < ' ' || character == 0x7F; }
bool starts_comment(std::string_view text) { return text.starts_with("***") || text.starts_with("---"); }

// The length of the text up to and with the parenthesis that closes its first, or 0.
std::size_t balanced_length(std::string_view text) {
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '`') {
      ++at;
    } else if (text[at] == '(') {
      ++depth;
    } else if (text[at] == ')' && --depth == 0) {
      return at + 1;
    }
  }
  return 0;
}

}  // namespace

Span span_of(const SourcePtr& file, const Token& token) {
  if (!file) return {};
  const std::string_view text = file->text();
  const std::less<> before;
  if (before(token.text.data(), text.data()) || before(text.data() + text.size(), token.text.data())) {
    return {file, 0, 0};
  }
  const auto begin = static_cast<std::uint32_t>(token.text.data() - text.data());
  return {file, begin, begin + static_cast<std::uint32_t>(token.text.size())};
}

Span span_of(const Phrase& phrase) {
  if (phrase.tokens.empty()) return {phrase.file, 0, 0};
  Span span = span_of(phrase.file, phrase.tokens.front());
  span.end = span_of(phrase.file, phrase.tokens.back()).end;
  return span;
}

std::size_t string_literal_length(std::string_view text) {
  if (!text.starts_with('"')) return 0;
  for (std::size_t at = 1; at < text.size() && text[at] != '\n'; ++at) {
    if (text[at] == '"') return at + 1;
    if (text[at] == '\\') ++at;
  }
  return 0;
}

bool is_echo_comment(const Token& token) {
  return token.text.starts_with("***>") || token.text.starts_with("--->");
}

Lexer::Lexer(SourcePtr file, Diagnostics& diagnostics, std::uint32_t offset)
    : file_(std::move(file)), diagnostics_(&diagnostics), offset_(offset) {}

Token Lexer::next() {
  const std::string_view text = file_->text();
  while (true) {
    skip_space();
    const std::uint32_t begin = offset_;
    if (begin >= text.size()) return {text.substr(text.size())};
    const bool comment = starts_comment(text.substr(begin));
    if (comment) {
      skip_comment();
    } else if (is_special_character(text[begin])) {
      ++offset_;
    } else {
      skip_word();
    }
    const Token token{text.substr(begin, offset_ - begin)};
    if (!comment || is_echo_comment(token)) return token;
  }
}

Token Lexer::rest_of_line() {
  std::string_view line = file_->text().substr(offset_);
  line = line.substr(0, line.find('\n'));
  offset_ += line.size();
  while (!line.empty() && is_space(line.front())) line.remove_prefix(1);
  while (!line.empty() && is_space(line.back())) line.remove_suffix(1);
  return {line};
}

void Lexer::skip_space() {
  const std::string_view text = file_->text();
  bool reported = false;
  for (; offset_ < text.size() && (text[offset_] == ' ' || is_control(text[offset_])); ++offset_) {
    if (is_space(text[offset_]) || std::exchange(reported, true)) continue;
    diagnostics_->error({file_, offset_, offset_ + 1}, "a control character stands here; delete it");
  }
}

// A comment whose first visible character is a parenthesis runs to the one that closes it.
void Lexer::skip_comment() {
  const std::string_view rest = file_->text().substr(offset_);
  const std::size_t first = rest.find_first_not_of(" \t", comment_mark_length);
  if (first != std::string_view::npos && rest[first] == '(') {
    if (const std::size_t length = balanced_length(rest.substr(first))) {
      offset_ += first + length;
      return;
    }
    diagnostics_->error({file_, offset_, offset_ + static_cast<std::uint32_t>(first) + 1},
                        "this comment starts with '(' and so runs to the matching ')', but there is none");
    offset_ += rest.size();
    return;
  }
  offset_ += std::min(rest.find('\n'), rest.size());
}

void Lexer::skip_word() {
  const std::string_view text = file_->text();
  while (offset_ < text.size()) {
    const char character = text[offset_];
    if (character == ' ' || is_control(character) || is_special_character(character)) return;
    if (character == '"') {
      const std::size_t length = string_literal_length(text.substr(offset_));
      if (length == 0) {
        diagnostics_->error({file_, offset_, offset_ + 1}, "this string has no closing '\"' on its line" +
                                                               curly_quote_in(text.substr(offset_)));
      }
      offset_ += std::max<std::size_t>(length, 1);
    } else {
      const bool escape =
          character == '`' && offset_ + 1 < text.size() && is_special_character(text[offset_ + 1]);
      offset_ += escape ? 2 : 1;
    }
  }
}

}  // namespace lazuli
