#pragma once

#include <absl/strings/string_view.h>

#include <string>
#include <string_view>
#include <vector>

#include "engine/source/diagnostic.h"

namespace lazuli::model {

// Abseil may be built with a string_view of its own, and its tables look keys up by that.
inline absl::string_view key(std::string_view text) { return {text.data(), text.size()}; }

// A user's text within a message: in quotes, and cut short when it is long.
std::string quote(std::string_view text);

// "; did you mean 'x'?", or nothing when no candidate is close.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

// As in "1 object" and "2 objects".
std::string counted(std::size_t count, std::string_view noun);

std::string_view trim(std::string_view text);

inline bool is_space(char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; }

// Removes and returns the first word that white space delimits; empty when none is left.
std::string_view take_word(std::string_view& text);

inline std::string_view text_of(const Span& span) {
  return span.file ? span.file->text().substr(span.begin, span.end - span.begin) : std::string_view();
}

// A span over a new file that holds only this text, which starts on the given line.
Span span_over(std::string file_name, std::string_view text, std::size_t line = 1);

}  // namespace lazuli::model
