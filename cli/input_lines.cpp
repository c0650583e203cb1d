#include "cli/input_lines.h"

#include <cstdio>

#include "engine/source/read_source.h"

namespace lazuli {
namespace {

constexpr std::string_view little_endian = "\xFF\xFE";
constexpr std::string_view big_endian = "\xFE\xFF";

std::string_view mark_for(std::string_view start) {
  if (start == little_endian || (start[0] != '\0' && start[1] == '\0')) return little_endian;
  return start == big_endian || (start[0] == '\0' && start[1] != '\0') ? big_endian : "";
}

bool is_whole(std::string_view line, std::string_view mark) {
  if (mark.empty()) return line.ends_with('\n');
  return line.size() % 2 == 0 && line.ends_with(std::string_view(mark == little_endian ? "\n\0" : "\0\n", 2));
}

}  // namespace

std::optional<std::string> InputLines::next() {
  std::string bytes;
  while (!is_whole(bytes, mark_)) {
    const int byte = getc_unlocked(stdin);
    if (byte == EOF) break;
    bytes += static_cast<char>(byte);
    if (!is_first_ || bytes.size() < 2) continue;
    is_first_ = false;
    mark_ = mark_for(bytes);
  }
  if (bytes.empty()) return std::nullopt;
  Diagnostics ignored;
  const SourcePtr decoded = decode_source("", bytes.starts_with(mark_) ? bytes : mark_ + bytes, ignored);
  // What is no text goes on as it is, for its reader to refuse.
  std::string line = decoded ? std::string(decoded->text()) : std::move(bytes);
  if (line.ends_with('\n')) line.pop_back();
  return line;
}

}  // namespace lazuli
