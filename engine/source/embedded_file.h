#pragma once

#include <span>
#include <string_view>

namespace lazuli {

// A file that the build compiled into the program (see cmake/embed.cmake).
struct EmbeddedFile {
  std::string_view path;  // From the project's root, as in "prelude/nat.maude".
  std::string_view text;
};

using EmbeddedFiles = std::span<const EmbeddedFile>;

}  // namespace lazuli
