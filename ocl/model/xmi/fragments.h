#pragma once

// EMF names an object within its file by a URI fragment: its id, or else a path such as "//@books.0",
// "/1/@items[name='a']" or, among Ecore's own elements, "//Book/title".

#include <absl/container/flat_hash_map.h>

#include <string>
#include <string_view>

#include "ocl/model/model.h"

namespace lazuli::model {

// Finds objects by fragment. It indexes the children of each object that is searched by name or key, so the
// containment tree must not change while it lives.
class FragmentFinder {
 public:
  explicit FragmentFinder(const Model& model) : model_(&model) {}

  ObjectId find(DocumentId document, std::string_view fragment);  // Or no_id.

 private:
  ObjectId step(ObjectId parent, std::string_view segment);
  ObjectId step_by_name(ObjectId parent, std::string_view segment);

  const Model* model_;
  absl::flat_hash_map<ObjectId, absl::flat_hash_map<std::string, ObjectId>> named_children_;
};

// The fragment that EMF would write for an object of an XMI file.
std::string fragment_of(const Model& model, ObjectId id);

// The value of the object's ID attribute, or "".
std::string identifier_of(const ObjectStore& objects, ObjectId id);

}  // namespace lazuli::model
