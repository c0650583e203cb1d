#pragma once

#include <absl/container/flat_hash_map.h>

#include <deque>
#include <span>
#include <vector>

#include "ocl/model/object_store.h"

namespace lazuli::model {

// The instances of each class, in the fair order that ocl-spec/model-extent.maude defines: this is the
// built-in twin of those equations. The containment tree is walked once, and only as far as someone reads.
// Not for sharing between threads. It starts again when the store has changed.
class Extents {
 public:
  Extents(const ObjectStore& objects, ObjectId first_instance)
      : objects_(&objects), first_instance_(first_instance) {}

  // The instances from position `first`, which counts from 0. They are fewer than `count` only at the end,
  // and valid until the next call.
  std::span<const ObjectId> instances(ClassifierId type, std::size_t first = 0, std::size_t count = no_id);

  std::size_t objects_visited() const { return order_.size(); }

 private:
  // An object with the brothers that follow it. The roots are brothers without a parent.
  struct Brothers {
    ObjectId parent = no_id;
    std::uint32_t containment = 0;
    std::uint32_t index = 0;
  };

  struct Extent {
    std::vector<ObjectId> instances;
    std::size_t searched = 0;
  };

  void restart();
  void enqueue(Brothers brothers);
  bool visit_next();

  const ObjectStore* objects_;
  ObjectId first_instance_;
  std::uint64_t version_ = UINT64_MAX;
  std::deque<std::pair<ObjectId, Brothers>> queue_;
  std::vector<ObjectId> order_;
  absl::flat_hash_map<ClassifierId, Extent> extents_;
};

// A file can list one object in two containers, or in itself. Only the first listing is part of the tree.
bool is_held_by(const ObjectStore& objects, ObjectId child, ObjectId parent, FeatureId containment);

// The objects that this one contains, by its class's order of features.
std::vector<ObjectId> children_of(const ObjectStore& objects, ObjectId id);

}  // namespace lazuli::model
