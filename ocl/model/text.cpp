#include "ocl/model/text.h"

#include <memory>

namespace lazuli::model {

std::string quote(std::string_view text) {
  std::size_t length = 200;
  if (text.size() <= length) return "'" + std::string(text) + "'";
  while (length > 0 && (text[length] & 0xC0) == 0x80) --length;
  return "'" + std::string(text.substr(0, length)) + "...'";
}

std::string suggestion(std::string_view name, const std::vector<std::string>& candidates) {
  const std::string nearest = nearest_name(name, candidates);
  return nearest.empty() || nearest == name ? "" : "; did you mean " + quote(nearest) + "?";
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string_view take_word(std::string_view& text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  std::size_t length = 0;
  while (length < text.size() && !is_space(text[length])) ++length;
  const std::string_view word = text.substr(0, length);
  text.remove_prefix(length);
  return word;
}

Span span_over(std::string file_name, std::string_view text, std::size_t line) {
  std::string padded(line > 0 ? line - 1 : 0, '\n');
  const auto begin = static_cast<std::uint32_t>(padded.size());
  for (char c : text) {
    if (c != '\r') padded += c;
  }
  const auto end = static_cast<std::uint32_t>(padded.size());
  return {std::make_shared<SourceFile>(std::move(file_name), std::move(padded)), begin, end};
}

}  // namespace lazuli::model
