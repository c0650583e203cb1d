#pragma once

#include <vector>

#include "engine/store/heap.h"

namespace lazuli {

// Empties the nursery into the spare survivor space, and interns the survivors of the last time.
class Evacuation {
 public:
  explicit Evacuation(Heap& heap) : heap_(heap), scanned_(heap.spare_), top_(heap.spare_) {}
  void run(RootWalker roots);

 private:
  Term evacuate(Term term);
  Term skip_suspension(Term argument) const;
  Node* promote(Node* root);
  void intern(Node* node);
  void scan_copies();
  void scan_remembered();
  bool is_copy(const Node* node) const;

  Heap& heap_;
  char* scanned_;
  char* top_;
  std::size_t promoted_bytes_ = 0;
  std::vector<Node*> promoting_;
  std::vector<Node*> still_remembered_;
  std::vector<Term*> weak_roots_;
};

// Frees the interned nodes that nothing reaches. It traces through the young ones and leaves them in place.
class Marking {
 public:
  explicit Marking(Heap& heap) : heap_(heap) {}
  void run(RootWalker roots);

 private:
  void mark_from(Term root);
  void mark(Term term);

  Heap& heap_;
  std::size_t marked_interned_ = 0;
  std::vector<Node*> pending_;
  std::vector<Term*> weak_roots_;
};

}  // namespace lazuli
