#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <string>
#include <string_view>
#include <vector>

#include "ocl/model/metamodel.h"
#include "ocl/model/object_store.h"

namespace lazuli::model {

// A file that objects came from.
struct Document {
  enum class Kind {
    BuiltIn,    // Ecore's own packages.
    Metamodel,  // Its objects may be referred to, but are nobody's instances.
    Instances,
    Script,
  };

  Kind kind = Kind::Instances;
  std::string path;                                        // As it was given.
  std::string location;                                    // The absolute path.
  std::vector<std::string> namespaces;                     // Its packages' nsURIs.
  std::vector<ObjectId> roots;                             // Of an XMI file.
  absl::flat_hash_map<std::string, ObjectId> identifiers;  // xmi:ids and the values of ID attributes.

  bool holds_instances() const { return kind == Kind::Instances || kind == Kind::Script; }
};

// The elements of the built-in Ecore package that have a meaning of their own.
struct EcoreIds {
  PackageId package = no_id;
  ClassifierId object = no_id;
  ClassifierId model_element = no_id;
  FeatureId name = no_id;
  FeatureId source = no_id;  // Of an annotation.
};

// What XMI files said that no query can see. A writer puts it back, or tells that it cannot.
struct Residue {
  struct Omission {
    DocumentId document = no_id;
    std::size_t line = 0;
    std::string what;  // As in "comments".
  };

  absl::flat_hash_set<std::pair<ObjectId, FeatureId>> stated;  // The unsettable features that were set.
  absl::flat_hash_map<std::uint64_t, std::string> decimals;    // All their digits, by their Reals' payloads.
  std::vector<Omission> omissions;                             // The first of each kind in a file.
};

// Everything that was loaded. It stays where it is made, since its store points to its metamodel.
struct Model {
  Model() = default;
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  Metamodel metamodel;
  ObjectStore objects{metamodel};
  std::vector<Document> documents;
  absl::flat_hash_map<std::string, ObjectId> script_objects;
  EcoreIds ecore;
  Residue residue;

  // Objects before this one belong to metamodels.
  ObjectId first_instance = 0;

  const Document& document_of(ObjectId id) const { return documents[objects.object(id).document]; }

  DocumentId add_document(Document::Kind kind, std::string path);
};

// What users call an object: its name in a script, or its URI fragment, after its file's name and a `#` if
// that is needed to tell it from another.
std::string name_of(const Model& model, ObjectId id);

// The objects that a user may mean by this name.
std::vector<ObjectId> objects_named(const Model& model, std::string_view name);

}  // namespace lazuli::model
