#pragma once

// Takes values out of one feature's list, and leaves opposites and containers to ocl/model/editing.h.

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <utility>
#include <vector>

#include "ocl/model/object_store.h"

namespace lazuli::model {

// Removes an occurrence, if there is one: the last, unless the feature is unique.
bool remove_one_side(ObjectStore& objects, ObjectId id, FeatureId feature, Value value);

// Destroyed objects that still stand in the middle of long lists, where each removal would move many others.
// Such a list may be changed, but must be swept before anything else reads it.
class PostponedRemovals {
 public:
  // Returns false if it is better to remove the member at once.
  bool postpone(const ObjectStore& objects, ObjectId holder, FeatureId list, ObjectId member);

  bool empty() const { return lists_.empty(); }
  bool concern(FeatureId list) const { return features_.contains(list); }

  void sweep(ObjectStore& objects);

 private:
  struct Removals {
    std::vector<ObjectId> members;
    std::size_t moves = 0;  // What it would take to remove them one by one.
  };

  absl::flat_hash_map<std::pair<ObjectId, FeatureId>, Removals> lists_;
  absl::flat_hash_set<FeatureId> features_;
};

}  // namespace lazuli::model
