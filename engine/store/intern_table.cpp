#include "engine/store/intern_table.h"

#include <absl/hash/hash.h>

#include <algorithm>
#include <cstring>

#include "engine/store/rope_view.h"

namespace lazuli {
namespace {

constexpr std::size_t batch_size = 32;
constexpr std::uint64_t multiplier = 0x9E3779B97F4A7C15;

std::uint64_t mix(std::uint64_t hash, std::uint64_t word) {
  const auto product = static_cast<__uint128_t>(hash ^ word) * multiplier;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

// A polynomial in the leaves, so that equal ropes hash alike whatever their shapes. An interned branch
// keeps its digest after its last word.
struct Digest {
  std::uint64_t value;
  std::uint64_t scale;
};

Digest stored_digest(SymbolId symbol, Term term) {
  if (!rope::is_branch(symbol, term)) return {mix(symbol, term.bits()), multiplier};
  Digest digest{};
  std::memcpy(&digest, term.node() + term.node()->words(), sizeof digest);
  return digest;
}

Digest digest_of(const Node* branch) {
  const Digest left = stored_digest(branch->symbol(), branch->fields()[rope::left_field]);
  const Digest right = stored_digest(branch->symbol(), branch->fields()[rope::right_field]);
  return {left.value * right.scale + right.value, left.scale * right.scale};
}

// The ends of a long text will do; the many slices of one string would otherwise cost quadratic time.
std::uint64_t hash_of_bytes(std::string_view bytes) {
  constexpr std::size_t sample = 1024;
  const absl::Hash<std::string_view> hash;
  if (bytes.size() <= 2 * sample) return hash(bytes);
  return mix(mix(bytes.size(), hash(bytes.substr(0, sample))), hash(bytes.substr(bytes.size() - sample)));
}

bool same_leaves(const Node* left, const Node* right) {
  if (rope::leaves_of(left) != rope::leaves_of(right)) return false;
  rope::Cursor one(left->symbol(), Term(left));
  rope::Cursor other(left->symbol(), Term(right));
  Term one_leaf;
  Term other_leaf;
  return !rope::Cursor::next_difference(one, other, one_leaf, other_leaf);
}

void learn(Node* known, const Node* candidate) {
  if (!candidate->has(Node::suspended)) known->flags &= ~Node::suspended;
  if (known->shape == Shape::Rope && rope::slack_of(candidate) < rope::slack_of(known)) {
    // The candidate's parents count on its balance.
    std::copy_n(candidate->fields(), candidate->width(), known->fields());
  }
  if (candidate->has(Node::unsettled)) return;
  // Lower sorts have higher numbers.
  if (known->has(Node::unsettled) || candidate->sort > known->sort) known->sort = candidate->sort;
  known->flags &= ~Node::unsettled;
}

}  // namespace

std::size_t InternTable::Hash::operator()(const Node* node) const {
  if (node->shape == Shape::Rope) return mix(node->label, digest_of(node).value);
  if (node->shape != Shape::Plain) return mix(node->label, hash_of_bytes(node->bytes()));
  std::uint64_t hash = mix(node->label, multiplier);
  for (Term argument : node->arguments()) hash = mix(hash, argument.bits());
  return hash;
}

bool InternTable::Equal::operator()(const Node* left, const Node* right) const {
  if (left->label != right->label) return false;
  if (left->shape == Shape::Rope) return same_leaves(left, right);
  if (left->shape != Shape::Plain) {
    return left->bytes() == right->bytes() &&
           (left->symbol() != variable_symbol || left->sort == right->sort);
  }
  return std::equal(left->fields(), left->fields() + left->width(), right->fields());
}

Node* InternTable::copy(const Node* candidate) {
  const bool keeps_slot = candidate->has(Node::has_slot) && candidate->has(Node::suspended);
  const std::size_t filled = 1 + candidate->body_words();
  const std::size_t words = filled + (keeps_slot ? 1 : 0);
  const bool is_rope = candidate->shape == Shape::Rope;
  Node* node = space_.allocate(words + (is_rope ? sizeof(Digest) / sizeof(Node) : 0));
  std::memcpy(node, candidate, filled * sizeof(Node));
  node->flags = (candidate->flags & (Node::suspended | Node::unsettled)) | Node::interned;
  if (keeps_slot) {
    node->flags |= Node::has_slot;
    node->slot() = Term();
  }
  if (is_rope) {
    const Digest digest = digest_of(node);
    std::memcpy(static_cast<void*>(node + words), &digest, sizeof digest);
  }
  return node;
}

Node* InternTable::intern(const Node* candidate) {
  make_room();
  auto entry =
      index_.lazy_emplace(candidate, [&](const auto& construct) { construct(newest_ = copy(candidate)); });
  Node* node = const_cast<Node*>(*entry);
  learn(node, candidate);
  return node;
}

Node* InternTable::intern_survivor(const Node* candidate) {
  if (candidate->shape != Shape::Plain) return intern(candidate);
  const std::span<const Term> arguments = candidate->arguments();
  if (newest_ != nullptr && std::ranges::count(arguments, Term(newest_)) > 0) {
    if (batch_.size() + 1 >= batch_size) finish_batch();
    newest_->flags |= Node::marked;
    awaited_.push_back(newest_);
    index_later(newest_ = copy(candidate));
    return newest_;
  }
  if (std::ranges::any_of(arguments,
                          [](Term each) { return each.is_node() && each.node()->has(Node::marked); }))
    finish_batch();
  return intern(candidate);
}

void InternTable::finish_batch() {
  index_batch();
  for (Node* node : awaited_) node->flags &= ~Node::marked;
  awaited_.clear();
  make_room();
}

void InternTable::index_later(Node* node) {
  if (node->shape == Shape::Buffer) return;
  index_.prefetch(node);
  batch_.push_back(node);
  if (batch_.size() == batch_size) index_batch();
}

void InternTable::index_batch() {
  for (const Node* node : batch_) index_.insert(node);
  batch_.clear();
}

// Left to grow by itself, the index would read the nodes in its own, random order.
void InternTable::make_room() {
  if (index_.size() + 2 * batch_size < index_.capacity() / 8 * 7 || index_.size() < 1 << 12) return;
  const std::size_t size = index_.size();
  index_ = decltype(index_)();
  index_.reserve(size + size / 2);
  batch_.clear();
  space_.for_each([&](Node* node) { index_later(node); });
  index_batch();
}

Node* InternTable::allocate_buffer(std::size_t capacity) {
  Node* buffer = space_.allocate(3 + (capacity + 7) / 8);
  *buffer = {Node::interned, Shape::Buffer, no_sort, Node::label_of(scratch_symbol, 0)};
  buffer->fields()[0] = Term::from_bits(capacity);
  buffer->fields()[1] = Term();
  return buffer;
}

void InternTable::sweep(std::size_t survivors) {
  // Filling a new index in address order misses the cache less than erasing from the old one, and leaves
  // room for what is interned before the next sweep.
  index_ = decltype(index_)();
  newest_ = nullptr;
  index_.reserve(2 * survivors);
  space_.sweep([&](Node* node) { index_later(node); });
  index_batch();
}

}  // namespace lazuli
