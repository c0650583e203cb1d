#include "engine/modules/layout.h"

#include "engine/modules/fault.h"

namespace lazuli {
namespace {

constexpr std::string_view blanks = " \t\r\f\v";

std::size_t offset_of(const SourceFile& file, const Token& token) {
  return static_cast<std::size_t>(token.text.data() - file.text().data());
}

}  // namespace

bool starts_line(const SourceFile& file, const Token& token) {
  const std::string_view before = file.text().substr(0, offset_of(file, token));
  const std::size_t last = before.find_last_not_of(blanks);
  return last == std::string_view::npos || before[last] == '\n';
}

bool ends_line(const SourceFile& file, const Token& token) {
  const std::size_t next = file.text().find_first_not_of(blanks, offset_of(file, token) + token.text.size());
  if (next == std::string_view::npos) return true;
  const std::string_view rest = file.text().substr(next);
  return rest.starts_with('\n') || rest.starts_with("***") || rest.starts_with("---");
}

void report_missing_stop(const SourcePtr& file, const Token& last, std::string_view before,
                         Diagnostics& diagnostics) {
  Span span = span_of(file, last);
  span.begin = span.end;
  const std::string place = before.empty() ? "at the end of the file" : "before " + quote(before);
  diagnostics.error(span, "missing full stop " + place + "; add a space and a period (' .') here");
}

void detach_stop(const SourcePtr& file, Token& token, Diagnostics& diagnostics) {
  Span span = span_of(file, token);
  span.begin = span.end - 1;
  token.text.remove_suffix(1);
  diagnostics.error(span,
                    "the full stop needs a space before it; write " + quote(std::string(token.text) + " ."));
}

std::string text_of(std::span<const Token> tokens) {
  std::string text;
  const char* previous_end = nullptr;
  for (const Token& token : tokens) {
    if (previous_end != nullptr && previous_end != token.text.data()) text += ' ';
    text += token.text;
    previous_end = token.text.data() + token.text.size();
  }
  return text;
}

}  // namespace lazuli
