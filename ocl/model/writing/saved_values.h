#pragma once

// Which of an object's values a file holds, and as what text.

#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "ocl/model/model.h"
#include "ocl/model/writing/file_tree.h"

namespace lazuli::model {

// Thrown for a value that a file cannot hold. It completes "Book::title holds ".
struct Unwritable : std::runtime_error {
  using runtime_error::runtime_error;
};

class SavedValues {
 public:
  SavedValues(const Model& model, const FileTree& tree);

  // Returns false if a reader would come to the feature's values without being told them. Otherwise it gives
  // them, without destroyed objects; for a single feature, none means null.
  bool find(ObjectId id, FeatureId feature, std::vector<Value>& values) const;

  // Of an attribute's value that is not null. Throws Unwritable.
  std::string text_of(const Feature& attribute, Value value) const;

 private:
  // One of Ecore's own features, whose values a reader may derive from another.
  struct Derivable {
    enum class Rule { Always, Same, Erasure, ClassName };
    Rule rule;
    FeatureId source;
  };

  bool follows_from_opposite(const Feature& feature, std::span<const Value> values) const;
  bool is_derived(ObjectId id, const Derivable& derivable, Value value) const;
  std::string text_of_real(const Classifier& type, Value value) const;

  const Model& model_;
  const ObjectStore& objects_;
  const FileTree& tree_;
  absl::flat_hash_map<FeatureId, Derivable> derivable_;
  FeatureId raw_type_ = no_id;
};

}  // namespace lazuli::model
