#pragma once

#include <absl/container/flat_hash_set.h>

#include "engine/store/old_space.h"
#include "engine/store/region.h"

namespace lazuli {

// The old space with its index: one node for each term. The index keeps nothing alive.
class InternTable {
 public:
  // The one node equal to `candidate`, whose arguments are interned already. That node learns what the
  // candidate knows (that it is normal, or has a lower sort), but not its slot.
  Node* intern(const Node* candidate);

  // The same for a collection's survivors, children first. Nodes that are sure to be new are indexed in
  // batches, whose cache misses overlap; `finish_batch` must follow the last.
  Node* intern_survivor(const Node* candidate);
  void finish_batch();

  // Room for a string to grow in. It is no term, so it is not indexed.
  Node* allocate_buffer(std::size_t capacity);

  // Drops the nodes that are not marked; `survivors` is about how many are.
  void sweep(std::size_t survivors);

  std::size_t node_bytes() const { return space_.bytes(); }
  std::size_t bytes() const { return space_.bytes() + index_.capacity() * (sizeof(Term) + 1); }
  std::size_t size() const { return index_.size(); }

 private:
  struct Hash {
    std::size_t operator()(const Node* node) const;
  };
  struct Equal {
    bool operator()(const Node* left, const Node* right) const;
  };

  Node* copy(const Node* candidate);
  void index_later(Node* node);
  void index_batch();
  void make_room();

  OldSpace space_;
  absl::flat_hash_set<const Node*, Hash, Equal, BulkAllocator<const Node*>> index_;
  std::vector<Node*> batch_;
  std::vector<Node*> awaited_;  // Marked, since a node of the batch has each as an argument.
  Node* newest_ = nullptr;      // It has no parent yet.
};

}  // namespace lazuli
