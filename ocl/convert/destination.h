#pragma once

#include <string>
#include <vector>

#include "engine/source/diagnostic.h"
#include "engine/source/output_file.h"
#include "ocl/model/model.h"

namespace lazuli::ocl {

inline constexpr const char* objects_from_equations =
    "the objects that equations make may be infinitely many, and cannot be written";

// Where a model is to be saved: OUT.xmi, and for the classes of a USE model OUT.ecore beside it. Every
// function throws OutputError.
class Destination {
 public:
  // Refuses a path at which saving would overwrite one of these files. It never overwrites a model's
  // documents.
  Destination(const std::string& path, std::vector<std::string> inputs);

  // Saves the objects, or to an .ecore file the classes. Returns false after reporting what cannot be
  // written, and has then changed nothing.
  bool save(const model::Model& model, Diagnostics& diagnostics) const;

  // The same for a model as it was loaded, where .ecore files without instances stand for themselves.
  bool convert(const model::Model& model, Diagnostics& diagnostics) const;

 private:
  struct Part {
    OutputPath path;
    std::vector<model::DocumentId> documents;
  };

  void protect(const std::vector<std::string>& inputs, bool has_use_classes) const;
  void protect(const model::Model& model) const;
  bool is_ecore() const;
  OutputPath companion() const;
  bool save_use(const model::Model& model, Diagnostics& diagnostics) const;
  static bool write(const model::Model& model, const std::vector<Part>& parts, Diagnostics& diagnostics);

  OutputPath path_;
  std::vector<std::string> inputs_;
};

}  // namespace lazuli::ocl
