#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/signature/module.h"
#include "engine/source/diagnostic.h"

namespace lazuli {

// The modules and views that have been defined, starting with the prelude's.
class Library {
 public:
  explicit Library(bool with_prelude = true);
  ~Library();

  // Defines a file's modules and views, following its `load` lines and skipping its other commands.
  // Returns the names of the modules, in order. Each is elaborated when it is first used.
  std::vector<std::string> define_all(const SourcePtr& file, Diagnostics& diagnostics);

  // The named module with all its imports, or null after reporting why not.
  std::shared_ptr<const Module> flatten(std::string_view name, Diagnostics& diagnostics);
};

}  // namespace lazuli
