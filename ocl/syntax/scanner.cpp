#include "ocl/syntax/scanner.h"

#include <absl/strings/ascii.h>
#include <utf8proc.h>

#include <algorithm>

#include "engine/source/typography.h"
#include "engine/source/utf8.h"

namespace lazuli::ocl {
namespace {

bool is_digit(char byte) { return absl::ascii_isdigit(byte); }

// The length of the character that starts the text, if it can be part of a name.
std::uint32_t name_character(std::string_view text) {
  if (text.empty()) return 0;
  if (absl::ascii_isascii(text[0])) return absl::ascii_isalnum(text[0]) || text[0] == '_' || text[0] == '$';
  utf8proc_int32_t code = 0;
  const auto length =
      utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), text.size(), &code);
  if (length <= 0) return 0;
  const utf8proc_category_t category = utf8proc_category(code);
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO ? length : 0;
}

void spoil(Token& token, std::string why) {
  token.kind = Token::Kind::Bad;
  token.text = std::move(why);
}

}  // namespace

Scanner::Scanner(Span range, Dialect dialect)
    : range_(std::move(range)),
      dialect_(dialect),
      text_(range_.file->text().substr(0, range_.end)),
      offset_(range_.begin),
      taken_end_(range_.begin) {}

const Token& Scanner::peek(std::size_t ahead) {
  while (ahead_.size() <= ahead) ahead_.push_back(scan());
  return ahead_[ahead];
}

Token Scanner::take() {
  Token token = peek();
  ahead_.pop_front();
  taken_end_ = token.end;
  return token;
}

bool Scanner::accept(std::string_view word) {
  if (!peek().is(word)) return false;
  take();
  return true;
}

bool Scanner::looks_at(std::string_view text) const { return text_.substr(offset_).starts_with(text); }

// MOLA's own grammar has no such comments, so in `n--1` nobody means one.
bool Scanner::at_double_minus() const {
  return dialect_ == Dialect::Mola && looks_at("--") && is_digit(at(offset_ + 2));
}

// Returns false at a comment that never ends.
bool Scanner::skip_space() {
  while (offset_ < range_.end) {
    if (absl::ascii_isspace(at(offset_))) {
      ++offset_;
    } else if (looks_at("\u00A0")) {
      offset_ += 2;
    } else if ((looks_at("--") && !at_double_minus()) || looks_at("//")) {
      offset_ = std::min<std::size_t>(text_.find('\n', offset_), range_.end);
    } else if (looks_at("/*")) {
      const std::size_t close = text_.find("*/", offset_ + 2);
      if (close == std::string_view::npos) return false;
      offset_ = close + 2;
    } else {
      break;
    }
  }
  return true;
}

Token Scanner::scan() {
  const std::uint32_t previous = offset_;
  const bool closed = skip_space();
  Token token{.begin = offset_};
  if (!closed) {
    spoil(token, "this comment has no closing `*/`");
    offset_ = range_.end;
  } else if (offset_ == range_.end) {
    return {.begin = previous, .end = previous};
  } else if (at_double_minus()) {
    spoil(token, "`--` begins a comment; write `- -` for two signs, or put a space after it");
    offset_ += 2;
  } else if (is_digit(at(offset_))) {
    scan_number(token);
  } else if (dialect_ == Dialect::Mola && (looks_at("'") || looks_at("\""))) {
    scan_mola_string(token);
  } else if (looks_at("'") || looks_at("_'")) {
    scan_string(token);
  } else if (name_character(text_.substr(offset_)) > 0) {
    while (const std::uint32_t length = name_character(text_.substr(offset_))) offset_ += length;
    token.kind = Token::Kind::Word;
    token.text = text_.substr(token.begin, offset_ - token.begin);
  } else {
    scan_symbol(token);
  }
  token.end = offset_;
  return token;
}

void Scanner::scan_number(Token& token) {
  const auto digits_at = [&](std::uint32_t start) {
    if (!is_digit(at(start))) return false;
    for (offset_ = start; is_digit(at(offset_));) ++offset_;
    return true;
  };
  digits_at(offset_);
  token.kind = Token::Kind::Integer;
  if (at(offset_) == '.' && digits_at(offset_ + 1)) token.kind = Token::Kind::Real;
  if (at(offset_) == 'e' || at(offset_) == 'E') {
    const bool has_sign = at(offset_ + 1) == '+' || at(offset_ + 1) == '-';
    if (digits_at(offset_ + (has_sign ? 2 : 1))) token.kind = Token::Kind::Real;
  }
  token.text = text_.substr(token.begin, offset_ - token.begin);
}

void Scanner::scan_string(Token& token) {
  token.kind = looks_at("_") ? Token::Kind::QuotedName : Token::Kind::String;
  offset_ += token.kind == Token::Kind::String ? 1 : 2;
  std::string fault;
  while (offset_ < range_.end && at(offset_) != '\'') {
    const std::uint32_t start = offset_++;
    if (at(start) != '\\') {
      token.text += at(start);
    } else if (!scan_escape(token.text) && fault.empty()) {
      const std::size_t length =
          std::max<std::size_t>(offset_ - start, 1 + utf8_sequence_length(text_.substr(start + 1)));
      fault =
          "`" + std::string(text_.substr(start, length)) + "` is not an escape; write `\\\\` for a backslash";
    }
  }
  if (offset_ == range_.end)
    return spoil(token, "this string has no closing quote" + curly_quote_in(text_.substr(token.begin)));
  ++offset_;
  if (!fault.empty()) spoil(token, fault);
}

// It has no escapes, so it cannot hold its own kind of quote.
void Scanner::scan_mola_string(Token& token) {
  const std::size_t close = text_.find(at(offset_), offset_ + 1);
  offset_ = close == std::string_view::npos ? range_.end : close + 1;
  if (close == std::string_view::npos)
    return spoil(token, "this string has no closing quote" + curly_quote_in(text_.substr(token.begin)));
  token.kind = Token::Kind::String;
  token.text = text_.substr(token.begin + 1, close - token.begin - 1);
}

bool Scanner::scan_code(int base, int least, int most, char32_t& code) {
  code = 0;
  int count = 0;
  for (; count < most && absl::ascii_isxdigit(at(offset_)); ++count, ++offset_) {
    const int digit = is_digit(at(offset_)) ? at(offset_) - '0' : absl::ascii_tolower(at(offset_)) - 'a' + 10;
    if (digit >= base) break;
    code = code * base + digit;
  }
  return count >= least;
}

bool Scanner::scan_escape(std::string& out) {
  constexpr std::string_view letters = "ntbrf\\'\"";
  constexpr std::string_view meanings = "\n\t\b\r\f\\'\"";
  const char letter = at(offset_);
  if (const std::size_t index = letters.find(letter); index != std::string_view::npos) {
    out += meanings[index];
    ++offset_;
    return true;
  }
  char32_t code = 0;
  if (letter == 'u' || letter == 'x') {
    ++offset_;
    const int digits = letter == 'u' ? 4 : 2;
    if (!scan_code(16, digits, digits, code)) return false;
  } else if (!scan_code(8, 1, letter <= '3' ? 3 : 2, code)) {
    return false;
  }
  // Java writes a character beyond U+FFFF as two surrogates.
  if (code >= 0xD800 && code < 0xE000) {
    if (code >= 0xDC00 || !looks_at("\\u")) return false;
    offset_ += 2;
    char32_t low = 0;
    if (!scan_code(16, 4, 4, low) || low < 0xDC00 || low >= 0xE000) return false;
    code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
  }
  append_utf8(out, code);
  return true;
}

void Scanner::scan_symbol(Token& token) {
  token.kind = Token::Kind::Symbol;
  for (const std::string_view symbol :
       {"?->", "?.", "->", "..", "::", "<=", ">=", "<>", "==", "!=", "&&", "||"}) {
    if (!looks_at(symbol)) continue;
    token.text = symbol;
    offset_ += symbol.size();
    return;
  }
  const std::size_t length = std::max<std::size_t>(1, utf8_sequence_length(text_.substr(offset_)));
  token.text = text_.substr(offset_, length);
  offset_ += length;
}

}  // namespace lazuli::ocl
