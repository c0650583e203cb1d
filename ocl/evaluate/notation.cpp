#include "ocl/evaluate/notation.h"

#include <absl/strings/str_format.h>

#include <array>
#include <charconv>

#include "engine/source/utf8.h"
#include "engine/store/limits.h"

namespace lazuli::ocl {
namespace {

// As `pointed` in ocl-spec/notation.maude: the number 0.digits times ten to the exponent.
std::string pointed(std::string digits, int exponent) {
  if (exponent > 21 || exponent < -5) return pointed(digits, 1) + "e" + std::to_string(exponent - 1);
  if (exponent < 1) return "0." + std::string(-exponent, '0') + digits;
  if (std::ssize(digits) <= exponent) digits.resize(exponent + 1, '0');
  return digits.insert(exponent, ".");
}

// Both notations escape with a backslash, and agree on \n, \r, \t, \f and \uXXXX.
std::string in_quotes(std::string_view text, char quote) {
  constexpr std::string_view controls = "\n\r\t\f";
  std::string out(1, quote);
  while (!text.empty()) {
    const char first = text[0];
    const std::size_t length = utf8_sequence_length(text);
    if (const std::size_t index = controls.find(first); index != std::string_view::npos) {
      out += {'\\', "nrtf"[index]};
    } else if (first == quote || first == '\\') {
      out += {'\\', first};
    } else if (length == 0 || static_cast<unsigned char>(first) < 0x20 || first == 0x7F) {
      out += absl::StrFormat("\\u%04X", length == 0 ? 0xFFFD : first);
    } else {
      out += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return out + quote;
}

}  // namespace

std::string real_text(double value) {
  if (value == 0) return "0.0";
  if (value < 0) return "-" + real_text(-value);
  std::array<char, 32> buffer{};
  std::string digits(buffer.data(),
                     std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::scientific).ptr);
  const std::size_t mark = digits.find('e');
  if (mark == std::string::npos) return "1.0e999";  // Only an extension can make an infinite Real.
  const int exponent = std::stoi(digits.substr(mark + 1));
  digits.resize(mark);
  std::erase(digits, '.');
  return pointed(digits, exponent + 1);
}

std::string json_string(std::string_view text) { return in_quotes(text, '"'); }

std::string json_place(const Span& span) {
  if (!span.file) return "";
  const Position at = span.file->position_of(span.begin);
  return absl::StrFormat(R"(, "file": %s, "line": %d, "column": %d)", json_string(span.file->name()), at.line,
                         at.column);
}

TextSink::TextSink(std::ostream& out, Extent extent) : out_(out), extent_(extent) {}

void TextSink::release() {
  out_ << held_ << std::flush;
  if (!out_) throw LimitReached(Limit::Interrupt, "the output cannot be written");
  has_written_ = true;
  held_.clear();
  last_write_ = Clock::now();
}

void TextSink::finish() {
  if (has_written_ || !held_.empty()) out_ << held_ << '\n';
  held_.clear();
  has_written_ = false;
}

void TextSink::plain(std::string_view text) {
  using std::chrono_literals::operator""ms;
  constexpr std::size_t eager_values = 1000;
  held_ += text;
  // The next element may never come, so the first ones of an infinite answer do not wait for it.
  const bool is_urgent = extent_ == Extent::Infinite && ++values_ <= eager_values;
  const bool is_late =
      extent_ != Extent::Finite && Clock::now() - last_write_ > (has_written_ ? 20ms : 200ms);
  if (is_urgent || is_late || held_.size() > (has_written_ ? 1U << 16 : 1U << 22)) release();
}

void TextSink::string(std::string_view text) { plain(in_quotes(text, '\'')); }

void TextSink::open(std::string_view kind) {
  if (!kind.empty()) held_.append(kind).append("{");
}

void TextSink::item(std::string_view kind, std::size_t index, std::string_view part_name) {
  if (index > 0) held_ += kind.empty() ? " with " : ", ";
  if (kind == "Tuple") held_.append(part_name).append(" = ");
}

void TextSink::close(std::string_view kind, std::size_t count, bool more) {
  if (more) held_ += count > 0 ? ", ..." : "...";
  if (!kind.empty()) held_ += "}";
}

void TextSink::invalid(const Failure& failure) {
  held_ = has_written_ ? held_ + "\ninvalid -- " : "invalid -- ";
  const std::string reason = in_quotes(failure.reason, '"');
  held_ += reason.substr(1, reason.size() - 2);
  if (!failure.span.file) return;
  const Position at = failure.span.file->position_of(failure.span.begin);
  held_ += absl::StrFormat(", at %s:%d:%d", failure.span.file->name(), at.line, at.column);
}

void JsonSink::plain(std::string_view text) {
  text_ += text;
  if (text_.size() > max_bytes_) {
    throw LimitReached(Limit::Memory,
                       "the answer is longer than " + describe_bytes(max_bytes_) + "; limit it with --take");
  }
}

void JsonSink::open(std::string_view kind) {
  plain(kind.empty() ? "[" : "{" + json_string(kind) + (kind == "Tuple" ? ": {" : ": ["));
}

void JsonSink::item(std::string_view kind, std::size_t index, std::string_view part_name) {
  if (index > 0) text_ += ", ";
  if (kind == "Tuple") text_ += json_string(part_name) + ": ";
}

void JsonSink::close(std::string_view kind, std::size_t /*count*/, bool more) {
  text_ += kind == "Tuple" ? "}" : "]";
  if (more) text_ += R"(, "more": true)";
  if (!kind.empty()) text_ += "}";
}

void JsonSink::invalid(const Failure& failure) {
  text_ = R"({"invalid": true, "reason": )" + json_string(failure.reason) + json_place(failure.span) + "}";
}

}  // namespace lazuli::ocl
