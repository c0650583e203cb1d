#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <vector>

#include "engine/modules/reader.h"
#include "engine/source/embedded_file.h"

namespace lazuli {

// Walks over the items of a file and of the files that it loads.
class Loader {
 public:
  // Files of the bundle are found before those on the disk.
  explicit Loader(EmbeddedFiles bundle = {}) : bundle_(bundle) {}

  // Makes every `load` an error.
  void forbid_loading() { may_load_ = false; }

  // Returns false to stop reading altogether.
  using Visitor = std::function<bool(Item item)>;

  // Carries out `load`, `sload`, `in`, `eof` and `quit`, and gives every other item to the visitor.
  // Returns false after `quit`, or when the visitor does.
  bool walk(const SourcePtr& file, Diagnostics& diagnostics, const Visitor& visit);

 private:
  bool load(const Item& command, Diagnostics& diagnostics, const Visitor& visit);
  void check_for_cycle(const std::filesystem::path& path, const Span& span) const;

  struct OpenFile {
    std::filesystem::path identity;
    std::string name;
  };
  EmbeddedFiles bundle_;
  bool may_load_ = true;
  std::vector<OpenFile> open_;
  std::map<std::filesystem::path, std::filesystem::file_time_type> loaded_;
};

}  // namespace lazuli
