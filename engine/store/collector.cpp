#include "engine/store/collector.h"

#include <utility>

namespace lazuli {
namespace {

// What a weak root becomes when its node dies. It is not suspended, so nobody writes to it.
constexpr Node forgotten = {Node::marked, Shape::Plain, no_sort, Node::label_of(scratch_symbol, 0)};

bool is_weak(Term root) { return (root.bits() & 7) == weak_tag; }
Term weakly(const Node* node) { return Term::from_bits(Term(node).bits() + weak_tag); }
Node* target_of(Term weak) { return Term::from_bits(weak.bits() - weak_tag).node(); }

}  // namespace

bool Evacuation::is_copy(const Node* node) const {
  const auto* address = reinterpret_cast<const char*>(node);
  return address >= heap_.spare_ && address < top_;
}

inline Term Evacuation::evacuate(Term term) {
  if (!heap_.is_young(term)) return term;
  Node* node = term.node();
  if (node->shape == Shape::Moved) return Term(link_of(node));
  if (reinterpret_cast<char*>(node) >= heap_.nursery_end_) return is_copy(node) ? term : Term(promote(node));
  auto* copy = reinterpret_cast<Node*>(top_);
  const std::size_t words = node->words();
  top_ += words * sizeof(Node);
  for (std::size_t i = 0; i < words; ++i) reinterpret_cast<Term*>(copy)[i] = reinterpret_cast<Term*>(node)[i];
  copy->flags &= ~Node::marked;
  set_link(node, Shape::Moved, copy);
  return Term(copy);
}

// A node's arguments are no younger than it is, so all of them are due as well. Only its slot may be younger.
Node* Evacuation::promote(Node* root) {
  promoting_.push_back(root);
  while (!promoting_.empty()) {
    Node* node = promoting_.back();
    if (node->shape != Shape::Moved) {
      heap_.forget_arguments_if_allowed(node);
      const std::size_t waiting = promoting_.size();
      for (int i = 0; i < node->width(); ++i) {
        Term& argument = node->fields()[i];
        if (!heap_.is_young(argument)) continue;
        if (argument.node()->shape == Shape::Moved) {
          argument = Term(link_of(argument.node()));
        } else {
          promoting_.push_back(argument.node());
        }
      }
      if (promoting_.size() > waiting) continue;
      intern(node);
    }
    promoting_.pop_back();
  }
  return link_of(root);
}

void Evacuation::intern(Node* node) {
  promoted_bytes_ += node->words() * sizeof(Node);
  Node* interned = heap_.table_.intern_survivor(node);
  if (node->has(Node::has_slot) && interned->has(Node::suspended) && node->slot() && !interned->slot()) {
    heap_.set_normal_form(interned, node->slot());
  }
  set_link(node, Shape::Moved, interned);
}

// Where the client allows it, an argument that has been reduced gives way to its normal form, so a stream
// that is kept costs no more than a list. A root may not: compiled code knows its sort.
inline Term Evacuation::skip_suspension(Term argument) const {
  if (heap_.is_forgettable_.empty() || !heap_.is_young(argument)) return argument;
  Node* node = argument.node();
  if (!node->has(Node::suspended) || node->has(Node::unsettled) || !heap_.is_forgettable_[node->symbol()] ||
      !node->slot())
    return argument;
  const Term normal_form = node->slot();
  if (!normal_form.is_node()) return normal_form;
  const Node* target =
      normal_form.node()->shape == Shape::Moved ? link_of(normal_form.node()) : normal_form.node();
  // A stuck term may lack the sort that its suspension had. Lower sorts have higher numbers.
  return target->sort >= node->sort ? normal_form : argument;
}

void Evacuation::scan_copies() {
  while (scanned_ < top_) {
    auto* node = reinterpret_cast<Node*>(scanned_);
    heap_.forget_arguments_if_allowed(node);
    for (Term& argument : std::span(node->fields(), node->width()))
      argument = evacuate(node->shape == Shape::Plain ? skip_suspension(argument) : argument);
    if (node->has(Node::has_slot)) node->slot() = evacuate(node->slot());
    scanned_ += node->words() * sizeof(Node);
  }
}

void Evacuation::scan_remembered() {
  while (!heap_.remembered_.empty()) {
    Node* node = heap_.remembered_.back();
    heap_.remembered_.pop_back();
    node->slot() = evacuate(node->slot());
    if (heap_.is_young(node->slot())) still_remembered_.push_back(node);
  }
}

void Evacuation::run(RootWalker roots) {
  roots([&](Term& root) {
    if (!heap_.is_young(root)) return;
    if (is_weak(root)) {
      weak_roots_.push_back(&root);
    } else {
      root = evacuate(root);
    }
  });
  for (Term& root : heap_.client_roots_) root = evacuate(root);
  while (scanned_ < top_ || !heap_.remembered_.empty()) {
    scan_copies();
    scan_remembered();
  }
  heap_.table_.finish_batch();
  for (Term* root : weak_roots_) {
    const Node* node = target_of(*root);
    *root = weakly(node->shape == Shape::Moved ? link_of(node) : &forgotten);
  }

  heap_.remembered_.swap(still_remembered_);
  heap_.survived_bytes_ = promoted_bytes_ + (top_ - heap_.spare_);
  std::swap(heap_.survivors_, heap_.spare_);
  heap_.survivors_top_ = top_;
  heap_.top_ = heap_.young_.begin();
}

inline void Marking::mark(Term term) {
  if (!term || !term.is_node() || term.node()->has(Node::marked)) return;
  term.node()->flags |= Node::marked;
  pending_.push_back(term.node());
}

void Marking::mark_from(Term root) {
  mark(root);
  while (!pending_.empty()) {
    Node* node = pending_.back();
    pending_.pop_back();
    marked_interned_ += node->has(Node::interned) ? 1 : 0;
    heap_.forget_arguments_if_allowed(node);
    if (node->has(Node::has_slot)) mark(node->slot());
    if (node->shape == Shape::Slice) mark(node->fields()[0]);
    for (Term argument : node->arguments()) mark(argument);
  }
}

void Marking::run(RootWalker roots) {
  roots([&](Term& root) {
    if (is_weak(root)) {
      weak_roots_.push_back(&root);
    } else {
      mark_from(root);
    }
  });
  for (Term root : heap_.client_roots_) mark_from(root);
  for (Term root : heap_.kept_) mark_from(root);
  for (const auto& [key, value] : heap_.memo_table_) {
    mark_from(key);
    mark_from(value);
  }
  for (Term* root : weak_roots_) {
    if (!target_of(*root)->has(Node::marked)) *root = weakly(&forgotten);
  }
  std::erase_if(heap_.remembered_, [](const Node* node) { return !node->has(Node::marked); });
  heap_.table_.sweep(marked_interned_);
}

}  // namespace lazuli
