#pragma once

#include <absl/container/flat_hash_map.h>

#include <string_view>
#include <vector>

#include "ocl/model/model.h"
#include "ocl/model/places.h"
#include "ocl/model/xmi/references.h"

namespace lazuli::model {

// Turns the texts of one XMI file into its objects' values, and reports those that do not fit. Values that
// come one element at a time wait on a stack until their object ends, so that each list is stored whole.
class ObjectFiller {
 public:
  ObjectFiller(Model& model, DocumentId document, References& references, Faults& faults)
      : model_(model),
        document_(document),
        references_(references),
        faults_(faults),
        features_(model.metamodel.classifiers.size()) {}

  FeatureId find_feature(ObjectId id, std::string_view name, std::size_t line);  // Or no_id, with an error.

  void identify(ObjectId id, std::string_view xmi_id);
  void add_attribute(ObjectId id, FeatureId feature, std::string_view text);  // May list several values.
  void add_text(ObjectId id, FeatureId feature, std::string_view text, std::size_t line);
  void add_null(ObjectId id, FeatureId feature);
  void add_child(ObjectId id, FeatureId feature, ObjectId child, std::size_t line);

  // An object's values are those added since `waiting` was asked, when it began.
  std::size_t waiting() const { return waiting_values_.size(); }
  void finish(ObjectId id, std::size_t first_waiting);

 private:
  void add(ObjectId id, FeatureId feature, Value value, std::size_t line);
  void note_stated(ObjectId id, FeatureId feature);
  void fail(std::size_t line, std::string_view text, std::string message);

  Model& model_;
  DocumentId document_;
  References& references_;
  Faults& faults_;
  std::vector<absl::flat_hash_map<absl::string_view, FeatureId>> features_;  // By class, as they are met.
  std::vector<Value> waiting_values_;
  std::vector<FeatureId> waiting_features_;
  std::vector<Value> listed_;
};

}  // namespace lazuli::model
