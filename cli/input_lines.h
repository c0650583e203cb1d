#pragma once

#include <optional>
#include <string>

namespace lazuli {

// The lines of standard input, each as soon as it is whole, decoded as a file would be.
class InputLines {
 public:
  // In UTF-8 and without its line ending. Nothing at the end of the input.
  std::optional<std::string> next();

 private:
  bool is_first_ = true;
  std::string mark_;  // The byte-order mark, if the input is in UTF-16.
};

}  // namespace lazuli
