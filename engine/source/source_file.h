#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace lazuli {

// Both count from 1; a column counts code points.
struct Position {
  int line = 0;
  int column = 0;
};

// A named text in UTF-8, with "\n" ending its lines.
class SourceFile {
 public:
  SourceFile(std::string name, std::string text);

  const std::string& name() const { return name_; }
  std::string_view text() const { return text_; }
  Position position_of(std::uint32_t offset) const;
  std::string_view line(int number) const;

 private:
  std::string name_;
  std::string text_;
  std::vector<std::uint32_t> line_starts_;
};

using SourcePtr = std::shared_ptr<const SourceFile>;

// The bytes [begin, end) of a file. A span without a file stands for no place.
struct Span {
  SourcePtr file;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

}  // namespace lazuli
