#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace lazuli {

inline bool is_continuation_byte(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

// The length of the well-formed UTF-8 sequence that starts the text, or 0.
std::size_t utf8_sequence_length(std::string_view text);

void append_utf8(std::string& out, char32_t code_point);

std::size_t count_code_points(std::string_view text);

}  // namespace lazuli
