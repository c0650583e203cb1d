#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/signature/module.h"
#include "engine/source/diagnostic.h"
#include "engine/source/embedded_file.h"

namespace lazuli {

class Catalogue;
struct Item;

// The modules and views that have been defined, starting with the prelude's.
class Library {
 public:
  explicit Library(bool with_prelude = true);
  ~Library();

  // Defines a file's modules and views, following its `load` lines and skipping its other commands.
  // Returns the names of the modules, in order. Each is elaborated when it is first used.
  // A file that is named like one of the bundle loads the others from there, and not from the disk.
  std::vector<std::string> define_all(const SourcePtr& file, Diagnostics& diagnostics,
                                      EmbeddedFiles bundle = {});

  // Defines one module or view and elaborates it at once, so that its faults are reported even if it is
  // never used. Returns its name, which is empty when it has none.
  std::string define(Item item, Diagnostics& diagnostics);

  // The same, but it is elaborated when it is first used. Returns false when it has no name.
  bool define_lazily(Item item, Diagnostics& diagnostics);

  // The named module with all its imports, or null after reporting why not. A faulty declaration is
  // reported and left out. The result is the same object until something in it is redefined.
  std::shared_ptr<const Module> flatten(std::string_view name, Diagnostics& diagnostics,
                                        const Span& requested_at = {});

  // Says whether modules defined from now on import this one without asking, as they do BOOL.
  void set_automatic_import(const std::string& name, bool on);

  // Carries out a command such as `set include BOOL off`, and ignores any other.
  void obey_import_setting(const Item& command);

  // For those who show what has been defined.
  const Catalogue& catalogue() const { return *catalogue_; }

 private:
  bool add(Item item, bool from_prelude, Diagnostics& diagnostics);
  void define_prelude();

  std::unique_ptr<Catalogue> catalogue_;
  std::vector<std::string> automatic_imports_;
};

}  // namespace lazuli
