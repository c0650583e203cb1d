#pragma once

#include <string>
#include <vector>

#include "ocl/model/model.h"
#include "ocl/syntax/document.h"

namespace lazuli::ocl {

// The files of a session by their kinds, with those that Complete OCL files import from beside themselves.
struct InputFiles {
  std::vector<std::string> ecore;
  std::vector<std::string> use;
  std::vector<std::string> instances;
  std::vector<std::string> scripts;
  std::vector<SourcePtr> equations;
  std::vector<Document> documents;

  // A file that cannot be read is reported in `diagnostics`, and a bad clause in `clause_errors`.
  static InputFiles sort(const std::vector<std::string>& paths, Dialect dialect, Diagnostics& diagnostics,
                         Diagnostics& clause_errors);
};

// Reports each import that names nothing loaded, and gives packages the aliases that imports declare.
void resolve_imports(const std::vector<Document>& documents, model::Model& model, Diagnostics& diagnostics);

}  // namespace lazuli::ocl
