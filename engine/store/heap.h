#pragma once

// Where nodes live. Most terms die at once, so a node starts in the nursery, where allocating is bumping a
// pointer. One that survives a collection is copied to a survivor space; if it survives another, it is
// interned. The wait matters for streams: the cell being read is alive at every collection, and once
// interned it would keep its whole future alive until the next full collection.

#include <absl/container/flat_hash_map.h>
#include <absl/functional/function_ref.h>

#include <list>
#include <vector>

#include "engine/store/intern_table.h"
#include "engine/store/limits.h"
#include "engine/store/region.h"

namespace lazuli {

using TermVisitor = absl::FunctionRef<void(Term&)>;

// Passes each root that an evaluator holds to the visitor, which may change it.
using RootWalker = absl::FunctionRef<void(TermVisitor)>;

// A root with this added is weak. An evaluator holds the term that it is forcing so, because that term's
// arguments may be the head of a long stream. If nothing else keeps it, it becomes some node in normal form.
inline constexpr std::uint64_t weak_tag = 4;

class Heap {
 public:
  explicit Heap(Watchdog& watchdog);

  // Never collects: past `limit()` the nursery just grows until an evaluator reaches a safe point.
  Node* allocate(std::size_t words) {
    if (words * sizeof(Node) > static_cast<std::size_t>(nursery_end_ - top_)) watchdog_->out_of_memory();
    Node* node = reinterpret_cast<Node*>(top_);
    top_ += words * sizeof(Node);
    return node;
  }
  Node* allocate_buffer(std::size_t capacity);

  // Native code keeps the top in a register, and may allocate one node whenever it is not past the limit.
  char* top() const { return top_; }
  void set_top(char* top) { top_ = top; }
  char* limit() const { return limit_; }
  bool wants_collection() const { return top_ > limit_; }

  void collect(RootWalker roots, std::size_t stack_bytes);
  void collect_at_every_allocation();
  // Lets collections drop the arguments of suspended terms of these free symbols whose normal form is known.
  void forget_arguments_under(std::vector<bool> symbols) { is_forgettable_ = std::move(symbols); }
  // For such a client whose built-ins read something that changes between reductions: a call is never
  // interned as an earlier one whose normal form is known. The memo table is the client's business.
  void expect_changing_results() { results_change_ = true; }
  // After work was abandoned: frees all that it left, so that nothing half done can be found again.
  void recover(bool forgets_memos);

  Term intern(Term term);
  // Interns a term for as long as the heap lives.
  Term keep(Term term);

  // Fills the slot of a suspended node.
  void set_normal_form(Node* node, Term normal_form) {
    node->slot() = normal_form;
    if (node->has(Node::interned)) remember(node);
  }
  void remember(Node* node) {
    if (results_change_) set_apart(node);
    if (is_young(node->slot())) remembered_.push_back(node);
  }

  std::list<Term>& client_roots() { return client_roots_; }

  // From interned terms to their interned normal forms.
  absl::flat_hash_map<Term, Term>& memo_table() { return memo_table_; }

  std::size_t interned_count() const { return table_.size(); }

 private:
  friend class Evacuation;
  friend class Marking;

  bool is_young(Term term) const {
    return term.is_node() && term.bits() - reinterpret_cast<std::uint64_t>(young_.begin()) < young_.size();
  }
  void forget_arguments_if_allowed(Node* node) {
    if (node->has(Node::suspended) && !is_forgettable_.empty()) forget_arguments(node);
  }
  void forget_arguments(Node* node);
  void set_apart(Node* node);
  bool wants_full_collection(std::size_t stack_bytes) const;
  std::size_t footprint(std::size_t stack_bytes) const;
  void collect_garbage(RootWalker roots, std::size_t stack_bytes, bool is_full);
  void resize_nursery(std::size_t stack_bytes);
  Node* intern_copy(const Node* young);

  Watchdog* watchdog_;
  Region young_;  // In thirds: the nursery and two survivor spaces.
  char* top_;
  char* limit_;
  char* nursery_end_;
  char* survivors_;  // The survivor space in use.
  char* survivors_top_;
  char* spare_;
  std::size_t nursery_touched_ = 0;
  std::size_t survived_bytes_ = 0;  // In the last collection, copied or interned.
  std::size_t next_full_collection_;
  std::size_t collections_ = 0;
  bool stressed_ = false;
  bool results_change_ = false;
  std::vector<bool> is_forgettable_;
  std::uint64_t next_forgotten_ = std::uint64_t{1} << 61;  // Above any handle in use.

  InternTable table_;
  std::vector<Node*> remembered_;                            // Interned nodes whose slots hold young ones.
  absl::flat_hash_map<const Node*, Node*> interned_copies_;  // Of young nodes, until they move.
  std::vector<Node> scratch_;
  std::vector<Term> kept_;
  std::list<Term> client_roots_;
  absl::flat_hash_map<Term, Term> memo_table_;
};

}  // namespace lazuli
