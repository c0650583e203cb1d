#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include "engine/source/embedded_file.h"

namespace lazuli {

EmbeddedFiles web_files();

// The built-in copy of a file in cli/web.
inline std::optional<std::string_view> web_file(std::string_view name) {
  const EmbeddedFiles files = web_files();
  const auto file = std::ranges::find(files, "cli/web/" + std::string(name), &EmbeddedFile::path);
  return file == files.end() ? std::nullopt : std::optional(file->text);
}

}  // namespace lazuli
