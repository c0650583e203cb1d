#include "engine/store/heap.h"

#include <absl/container/inlined_vector.h>

#include <algorithm>

#include "engine/store/collector.h"

namespace lazuli {
namespace {

constexpr std::size_t kilobyte = 1024;
constexpr std::size_t megabyte = kilobyte * kilobyte;
constexpr std::size_t smallest_nursery = 256 * kilobyte;  // Stays in the second-level cache.
constexpr std::size_t largest_nursery = 32 * megabyte;    // Unless the stack is larger still.
constexpr std::size_t smallest_full_collection = 2 * megabyte;
constexpr std::size_t node_headroom = 64 * kilobyte;  // More than the widest node.

}  // namespace

Heap::Heap(Watchdog& watchdog)
    : watchdog_(&watchdog),
      young_(3 * (watchdog.limits().max_memory + megabyte)),
      top_(young_.begin()),
      limit_(top_ + smallest_nursery),
      next_full_collection_(smallest_full_collection) {
  const std::size_t third = young_.size() / 3 / node_headroom * node_headroom;
  nursery_end_ = top_ + third;
  survivors_ = survivors_top_ = nursery_end_;
  spare_ = survivors_ + third;
  for (char* space : {top_, survivors_, spare_}) Region::expect_bulk_use(space + 2 * megabyte, space + third);
}

void Heap::collect_at_every_allocation() {
  stressed_ = true;
  limit_ = nullptr;
}

Node* Heap::allocate_buffer(std::size_t capacity) {
  if (capacity > watchdog_->limits().max_memory) watchdog_->out_of_memory();
  // Buffers bypass the nursery, but must bring the next collection nearer all the same.
  if (!stressed_) limit_ -= std::min<std::size_t>(capacity, limit_ - young_.begin());
  return table_.allocate_buffer(capacity);
}

std::size_t Heap::footprint(std::size_t stack_bytes) const {
  return table_.bytes() + (survivors_top_ - survivors_) + (top_ - young_.begin()) + stack_bytes +
         memo_table_.capacity() * 2 * sizeof(Term);
}

bool Heap::wants_full_collection(std::size_t stack_bytes) const {
  if (stressed_) return collections_ % 16 == 0;
  if (table_.node_bytes() > next_full_collection_) return true;
  if (footprint(stack_bytes) > watchdog_->limits().max_memory) return true;
  // Much is surviving through an interned stream cell that may well be dead, and looking costs little.
  return !remembered_.empty() && survived_bytes_ > table_.node_bytes() / 2 + smallest_nursery / 8;
}

void Heap::collect(RootWalker roots, std::size_t stack_bytes) {
  ++collections_;
  const bool is_full = wants_full_collection(stack_bytes);
  collect_garbage(roots, stack_bytes, is_full);
  if (is_full && footprint(stack_bytes) > watchdog_->limits().max_memory / 16 * 15)
    watchdog_->out_of_memory();
  watchdog_->check();
}

void Heap::recover(bool forgets_memos) {
  if (forgets_memos) memo_table_ = {};
  collect_garbage([](TermVisitor) {}, 0, true);
}

void Heap::collect_garbage(RootWalker roots, std::size_t stack_bytes, bool is_full) {
  if (!interned_copies_.empty()) interned_copies_ = {};
  if (is_full) {
    Marking(*this).run(roots);
    next_full_collection_ = std::max(smallest_full_collection, 2 * table_.node_bytes() + stack_bytes);
  }
  nursery_touched_ = std::max<std::size_t>(nursery_touched_, top_ - young_.begin());
  char* const old_survivors_top = survivors_top_;
  Evacuation(*this).run(roots);
  if (old_survivors_top - spare_ > static_cast<std::ptrdiff_t>(largest_nursery)) {
    Region::release(spare_, old_survivors_top);
  }
  resize_nursery(stack_bytes);
}

// A collection costs as much as the stack and the survivors, so the nursery is kept several times that.
void Heap::resize_nursery(std::size_t stack_bytes) {
  if (stressed_) return;
  const std::size_t previous = limit_ - young_.begin();
  std::size_t size = std::max(8 * (stack_bytes + survived_bytes_), previous / 8 * 7);
  size = std::min({size, std::max(largest_nursery, stack_bytes), watchdog_->limits().max_memory / 8});
  size = std::min<std::size_t>(std::max(size, smallest_nursery), nursery_end_ - top_ - node_headroom);
  limit_ = young_.begin() + size;
  if (nursery_touched_ > size + largest_nursery) {
    Region::release(limit_, young_.begin() + nursery_touched_);
    nursery_touched_ = size;
  }
}

// A serial number takes the arguments' place, so that the node is interned apart from every other.
void Heap::forget_arguments(Node* node) {
  if (!is_forgettable_[node->symbol()] || node->has(Node::unsettled) || !node->slot()) return;
  std::fill_n(node->fields(), node->width(), Term::handle(next_forgotten_++));
}

// A node that must keep its arguments gives up its normal form instead.
void Heap::set_apart(Node* node) {
  if (is_forgettable_[node->symbol()] && !node->has(Node::unsettled)) {
    forget_arguments(node);
  } else {
    node->slot() = Term();
  }
}

Node* Heap::intern_copy(const Node* young) {
  scratch_.assign(young, young + young->words());
  Node* candidate = scratch_.data();
  for (int i = 0; i < candidate->width(); ++i) {
    Term& argument = candidate->fields()[i];
    if (is_young(argument)) argument = Term(interned_copies_.at(argument.node()));
  }
  Node* node = table_.intern(candidate);
  if (candidate->has(Node::has_slot) && node->has(Node::suspended) && candidate->slot() && !node->slot()) {
    set_normal_form(node, candidate->slot());
  }
  return node;
}

// The young nodes stay as they are, for others may point to them.
Term Heap::intern(Term term) {
  if (!is_young(term)) return term;
  absl::InlinedVector<const Node*, 32> pending = {term.node()};
  while (!pending.empty()) {
    const Node* node = pending.back();
    const std::size_t waiting = pending.size();
    if (!interned_copies_.contains(node)) {
      for (Term argument : node->arguments()) {
        if (is_young(argument) && !interned_copies_.contains(argument.node()))
          pending.push_back(argument.node());
      }
      if (pending.size() > waiting) continue;
      Node* copy = intern_copy(node);
      interned_copies_.emplace(node, copy);
    }
    pending.pop_back();
  }
  return Term(interned_copies_.at(term.node()));
}

Term Heap::keep(Term term) {
  term = intern(term);
  if (term && term.is_node()) kept_.push_back(term);
  return term;
}

}  // namespace lazuli
