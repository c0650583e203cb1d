#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "engine/builtins/builtin_table.h"
#include "engine/signature/module.h"
#include "engine/source/diagnostic.h"
#include "ocl/types/core.h"

namespace lazuli::ocl {

struct SpecificationOptions {
  bool strict = false;
  std::string folder;                 // A copy of ocl-spec/ to read in place of the built-in one.
  std::vector<SourcePtr> extensions;  // Maude files with more operations, or other equations.
  bool twins = true;                  // Without them, the equations that they stand in for run.
  bool joins = true;  // Without them, a search or a constant is computed wherever it is written.
  std::function<void(BuiltinTable&, const Builder&)> add_builtins;  // Those that give access to a model.
};

// The OCL library with the user's extensions, ready to be shared by any number of queries and threads.
struct Specification {
  bool strict = false;
  bool joins = true;
  std::shared_ptr<const Module> module;
  std::shared_ptr<const BuiltinTable> builtins;
  Catalog catalog;
  std::vector<SourcePtr> sources;  // In the order of loading. The last module in them is `module`.
  std::vector<Span> replaced;      // The equations whose labels an extension has taken over.

  // Returns null after reporting errors.
  static std::shared_ptr<const Specification> load(const SpecificationOptions& options,
                                                   Diagnostics& diagnostics);
};

}  // namespace lazuli::ocl
