#include "engine/syntax/literals.h"

#include <absl/strings/charconv.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "engine/syntax/lexer.h"

namespace lazuli {
namespace {

constexpr std::string_view escape_letters = "abtnvfr";  // For the bytes 7 to 13.

bool skip_one_of(std::string_view& text, std::string_view characters) {
  if (text.empty() || characters.find(text[0]) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

std::size_t skip_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
  text.remove_prefix(count);
  return count;
}

bool is_float(std::string_view text) {
  skip_one_of(text, "+-");
  if (text == "Infinity") return true;
  std::size_t digits = skip_digits(text);
  const bool point = skip_one_of(text, ".");
  digits += skip_digits(text);
  if (digits == 0) return false;
  if (!skip_one_of(text, "eE")) return point && text.empty();
  skip_one_of(text, "+-");
  return skip_digits(text) > 0 && text.empty();
}

LiteralForm exact_number_form(std::string_view text) {
  const bool negative = skip_one_of(text, "-");
  const bool nonzero = text.find_first_not_of('0') < text.find('/');
  if (skip_digits(text) == 0 || (negative && !nonzero)) return LiteralForm::None;
  if (text.empty()) return negative ? LiteralForm::Negative : LiteralForm::Natural;
  const bool fraction = skip_one_of(text, "/") && !text.starts_with('0') && skip_digits(text) > 0;
  return fraction && text.empty() ? LiteralForm::Rational : LiteralForm::None;
}

bool is_octal(char character) { return character >= '0' && character <= '7'; }

}  // namespace

LiteralForm literal_form(std::string_view token) {
  if (token.empty()) return LiteralForm::None;
  if (token[0] == '\'') return LiteralForm::QuotedId;
  if (token[0] == '"')
    return string_literal_length(token) == token.size() ? LiteralForm::String : LiteralForm::None;
  if (token[0] > '9' && token[0] != 'I') return LiteralForm::None;
  return is_float(token) ? LiteralForm::Float : exact_number_form(token);
}

std::string canonical_integer(std::string_view token) {
  const bool negative = skip_one_of(token, "-");
  token.remove_prefix(std::min(token.find_first_not_of('0'), token.size() - 1));
  return (negative ? "-" : "") + std::string(token);
}

double read_float(std::string_view token) {
  const bool negative = token.starts_with('-');
  skip_one_of(token, "+-");
  double value = 0;
  const auto result = absl::from_chars(token.data(), token.data() + token.size(), value);
  if (result.ec == std::errc::result_out_of_range && value > 1) value = HUGE_VAL;
  return negative ? -value : value;
}

std::string write_float(double value) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value < 0 ? "-Infinity" : "Infinity";
  if (value == 0) return "0.0";
  std::array<char, 32> buffer{};
  char* end = std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::scientific, 16).ptr;
  const std::string_view text(buffer.data(), end);
  const std::size_t mark = text.find('e');
  std::string out(text.substr(0, std::max(text.find_last_not_of('0', mark - 1), text.find('.') + 1) + 1));
  const std::string exponent = canonical_integer(text.substr(mark + 2));
  if (exponent != "0") out.append(text.substr(mark, 2)).append(exponent);
  return out;
}

std::string read_string(std::string_view token) {
  const std::string_view body = token.substr(1, token.size() - 2);
  std::string bytes;
  for (std::size_t at = 0; at < body.size();) {
    if (body[at++] != '\\') {
      bytes += body[at - 1];
    } else if (is_octal(body[at])) {
      int code = 0;
      for (const std::size_t end = std::min(at + 3, body.size()); at < end && is_octal(body[at]); ++at) {
        code = code * 8 + (body[at] - '0');
      }
      bytes += static_cast<char>(code);
    } else if (const char escaped = body[at++]; escaped != '\n') {
      const std::size_t letter = escape_letters.find(escaped);
      bytes += letter == std::string_view::npos ? escaped : static_cast<char>('\a' + letter);
    }
  }
  return bytes;
}

std::string write_string(std::string_view bytes) {
  std::string out = "\"";
  for (const char character : bytes) {
    const auto byte = static_cast<unsigned char>(character);
    if (byte >= ' ' && byte < 0x7F) {
      if (byte == '"' || byte == '\\') out += '\\';
      out += character;
    } else if (byte >= '\a' && byte <= '\r') {
      out += {'\\', escape_letters[byte - '\a']};
    } else {
      out += '\\';
      for (const int shift : {6, 3, 0}) out += static_cast<char>('0' + (byte >> shift & 7));
    }
  }
  return out + '"';
}

}  // namespace lazuli
