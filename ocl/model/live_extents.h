#pragma once

#include <absl/container/flat_hash_map.h>

#include <span>
#include <vector>

#include "ocl/model/object_store.h"

namespace lazuli::model {

// The instances of each class in the order in which they were made, for a model that keeps changing. Unlike
// Extents it never starts again: a new object goes to the end, and a destroyed one is stepped over.
class LiveExtents {
 public:
  LiveExtents(const ObjectStore& objects, ObjectId first_instance)
      : objects_(&objects), first_instance_(first_instance) {}

  // Fills `out` from a position on, and moves the position past them. The count is less only at the end.
  std::size_t read(ClassifierId type, std::size_t& position, std::span<ObjectId> out);

 private:
  struct Entry {
    ObjectId object;
    std::uint32_t next;  // All entries between this one and that are destroyed.
  };

  struct Extent {
    std::vector<Entry> entries;
    ObjectId searched = 0;
  };

  std::size_t skip_destroyed(std::vector<Entry>& entries, std::size_t position) const;

  const ObjectStore* objects_;
  ObjectId first_instance_;
  absl::flat_hash_map<ClassifierId, Extent> extents_;
};

}  // namespace lazuli::model
