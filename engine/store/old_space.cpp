#include "engine/store/old_space.h"

namespace lazuli {

Node* OldSpace::allocate_large(std::size_t words) {
  large_.push_back({std::make_unique_for_overwrite<Node[]>(words), words});
  return large_.back().cells.get();
}

void OldSpace::add_block(std::size_t cell_words) {
  blocks_.push_back({std::make_unique_for_overwrite<Node[]>(block_words), cell_words});
  Node* cells = blocks_.back().cells.get();
  for (std::size_t count = block_words / cell_words; count > 0; --count) {
    Node* cell = cells + (count - 1) * cell_words;
    set_link(cell, Shape::Free, free_[cell_words]);
    free_[cell_words] = cell;
  }
}

// Says whether anything survived.
bool OldSpace::sweep_block(const Block& block, absl::FunctionRef<void(Node*)> survivor) {
  Node* free = free_[block.cell_words];
  std::size_t survivors = 0;
  for (std::size_t count = block_words / block.cell_words; count > 0; --count) {
    Node* cell = block.cells.get() + (count - 1) * block.cell_words;
    if (cell->has(Node::marked)) {
      cell->flags &= ~Node::marked;
      survivor(cell);
      ++survivors;
    } else {
      set_link(cell, Shape::Free, free);
      free = cell;
    }
  }
  if (survivors == 0) return false;
  free_[block.cell_words] = free;
  bytes_ += survivors * block.cell_words * sizeof(Node);
  return true;
}

void OldSpace::for_each(absl::FunctionRef<void(Node*)> visit) {
  for (const Block& block : blocks_) {
    for (std::size_t word = 0; word + block.cell_words <= block_words; word += block.cell_words) {
      if (block.cells[word].shape != Shape::Free) visit(&block.cells[word]);
    }
  }
  for (const Block& block : large_) visit(block.cells.get());
}

void OldSpace::sweep(absl::FunctionRef<void(Node*)> survivor) {
  free_ = {};
  bytes_ = 0;
  std::erase_if(blocks_, [&](const Block& block) { return !sweep_block(block, survivor); });
  std::erase_if(large_, [&](const Block& block) {
    Node* node = block.cells.get();
    if (!node->has(Node::marked)) return true;
    node->flags &= ~Node::marked;
    survivor(node);
    bytes_ += block.cell_words * sizeof(Node);
    return false;
  });
}

}  // namespace lazuli
