#pragma once

#include <absl/container/flat_hash_map.h>

#include <string>
#include <string_view>
#include <vector>

#include "ocl/model/model.h"

namespace lazuli::model {

// The XML namespaces in force at an element of one document, and the classes that they name.
class Namespaces {
 public:
  // What a prefix stands for.
  enum class Vocabulary { Model, Xmi, SchemaInstance, Xml };

  struct Name {
    std::string_view prefix;
    std::string_view local;
  };

  Namespaces(const Model& model, DocumentId document) : model_(model), document_(document) {}

  static Name split(std::string_view qualified);

  // Takes in an element's `xmlns` attributes and schema locations. `leave` undoes that, given the result.
  std::size_t enter(const char* const* attributes);
  void leave(std::size_t mark);

  Vocabulary vocabulary_of(std::string_view prefix) const;

  // The class with this qualified name, or no_id; then `why_not` explains.
  ClassifierId find_class(std::string_view qualified);
  std::string why_not(std::string_view qualified) const;

 private:
  struct Binding {
    std::string prefix;
    std::string uri;
    Vocabulary vocabulary;
    std::size_t hidden;  // What `innermost_` had for the prefix before.
  };

  const Binding* binding_of(std::string_view prefix) const;
  void bind(std::string_view prefix, std::string_view uri);
  std::vector<PackageId> packages_of(std::string_view uri) const;
  std::vector<PackageId> packages_at(std::string_view location) const;

  const Model& model_;
  DocumentId document_;
  std::vector<Binding> bindings_;
  absl::flat_hash_map<std::string, std::size_t> innermost_;  // A prefix's place in those, from 1.
  absl::flat_hash_map<std::string, std::string> locations_;
  absl::flat_hash_map<std::string, ClassifierId> classes_;  // Forgotten when the bindings change.
};

}  // namespace lazuli::model
