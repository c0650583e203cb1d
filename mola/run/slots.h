#pragma once

#include <deque>
#include <memory>

#include "engine/store/store.h"
#include "mola/program.h"

namespace lazuli::mola {

// The values of all running diagrams. None is a collection, so none has anything left to evaluate.
class Slots {
 public:
  explicit Slots(Store& store) : store_(store) {}

  std::size_t size() const { return cells_.size(); }
  std::size_t bytes_used() const { return cells_.size() * sizeof(Cell); }

  // Makes the slots from `base` on the frame that `get` and `set` mean. Those that are new hold NULL.
  void use_frame(std::size_t base, std::size_t count) {
    base_ = base;
    cells_.resize(base + count);
  }

  // No term stands for NULL.
  Term get(SlotId slot) const {
    const Cell& cell = cells_[base_ + slot];
    return cell.root ? cell.root->get() : cell.word;
  }

  void set(SlotId slot, Term value) {
    Cell& cell = cells_[base_ + slot];
    cell.word = value;
    if (!value || !value.is_node()) {
      cell.root.reset();
    } else if (cell.root) {
      cell.root->set(value);
    } else {
      cell.root = std::make_unique<Root>(store_, value);
    }
  }

 private:
  // Objects and small integers live in the word, and the collector need not know of them.
  struct Cell {
    Term word;
    std::unique_ptr<Root> root;
  };

  Store& store_;
  std::deque<Cell> cells_;
  std::size_t base_ = 0;
};

}  // namespace lazuli::mola
