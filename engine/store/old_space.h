#pragma once

#include <absl/functional/function_ref.h>

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "engine/store/term.h"

namespace lazuli {

// A moved node keeps its new address, and a free cell the next one's, in the upper 48 bits of its header.
inline void set_link(Node* node, Shape shape, const Node* target) {
  const auto address = reinterpret_cast<std::uint64_t>(target);
  *node = {0, shape, static_cast<SortId>(address), static_cast<std::uint32_t>(address >> 16)};
}
inline Node* link_of(const Node* node) {
  return reinterpret_cast<Node*>(std::uint64_t{node->label} << 16 | node->sort);
}

// Where nodes live once they are interned. They never move, so compiled code may hold their addresses.
class OldSpace {
 public:
  Node* allocate(std::size_t words) {
    bytes_ += words * sizeof(Node);
    if (words > largest_cell) return allocate_large(words);
    if (free_[words] == nullptr) add_block(words);
    Node* cell = free_[words];
    free_[words] = link_of(cell);
    return cell;
  }

  // Frees the nodes that are not marked. The others lose their mark and are passed to `survivor`.
  void sweep(absl::FunctionRef<void(Node*)> survivor);

  void for_each(absl::FunctionRef<void(Node*)> visit);

  std::size_t bytes() const { return bytes_; }

 private:
  static constexpr std::size_t largest_cell = 32;
  static constexpr std::size_t block_words = 2048;

  struct Block {
    std::unique_ptr<Node[]> cells;
    std::size_t cell_words;
  };

  Node* allocate_large(std::size_t words);
  void add_block(std::size_t cell_words);
  bool sweep_block(const Block& block, absl::FunctionRef<void(Node*)> survivor);

  std::array<Node*, largest_cell + 1> free_{};
  std::vector<Block> blocks_;
  std::vector<Block> large_;  // One cell each.
  std::size_t bytes_ = 0;
};

}  // namespace lazuli
