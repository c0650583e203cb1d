#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ocl/model/model.h"

namespace lazuli::model {

// Reads and writes instances of Ecore's own classes by the names of their features.
class EcoreObjects {
 public:
  explicit EcoreObjects(Model& model) : model_(model) {}

  ClassifierId classifier(std::string_view name) const;
  bool is_a(ObjectId id, std::string_view class_name) const;

  Value value(ObjectId id, std::string_view name) const;
  std::string text(ObjectId id, std::string_view name) const;  // Empty for null.
  bool flag(ObjectId id, std::string_view name) const { return value(id, name).is_true(); }
  ObjectId object(ObjectId id, std::string_view name) const;  // Or no_id.
  std::vector<ObjectId> list(ObjectId id, std::string_view name) const;

  void add(ObjectId id, std::string_view name, Value value);
  ObjectId create(std::string_view class_name, std::string_view name, DocumentId document);

  // Fills in what EMF derives while it loads the objects from `first` on: the erasures of generic types,
  // a literal's text, and each of a Java type's two names from the other.
  void complete(ObjectId first);

 private:
  FeatureId feature(ObjectId id, std::string_view name) const;
  ObjectId erasure(ObjectId generic_type, bool is_reference) const;
  void add_erasures(ObjectId id, std::string_view generic, std::string_view erased);
  void default_to(ObjectId id, std::string_view name, std::string_view text);

  Model& model_;
};

}  // namespace lazuli::model
