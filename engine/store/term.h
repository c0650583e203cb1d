#pragma once

// A term is one 64-bit word:
//
//   ...1    an integer of 63 bits
//   ..10    a handle, such as a model's object
//   .000    the address of a Node (all zeros: no term)
//
// A node is a header word and then, by its shape:
//
//   Plain   one word for each argument; an `iter` operator has its count as a second argument
//   Rope    an associative operator's balanced tree: left, right, a summary (the number of leaves and
//           their sort), and under `comm` the first leaf, which guides searches
//   Bytes   a length and that many bytes: a big integer, float, string, quoted identifier or variable
//   Slice   a long string: a shared Buffer, an offset and a length
//   Buffer  a capacity, the bytes used so far, and the bytes; only slices see it
//
// A term that may not be in normal form is *suspended*. Its node ends in one more word, the slot, which
// remembers its normal form once that is known. The arguments are never overwritten: a suspended term
// still matches, compares and prints as it was written.

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

#include "engine/signature/ids.h"

namespace lazuli {

struct Node;

class Term {
 public:
  static constexpr std::int64_t max_small = (std::int64_t{1} << 62) - 1;
  static constexpr std::int64_t min_small = -max_small - 1;

  constexpr Term() = default;
  explicit Term(const Node* node) : bits_(reinterpret_cast<std::uint64_t>(node)) {}
  static constexpr Term from_bits(std::uint64_t bits) {
    Term term;
    term.bits_ = bits;
    return term;
  }
  static constexpr Term small(std::int64_t value) {
    return from_bits(static_cast<std::uint64_t>(value) << 1 | 1);
  }
  static constexpr Term handle(std::uint64_t value) { return from_bits(value << 2 | 2); }

  constexpr explicit operator bool() const { return bits_ != 0; }
  constexpr bool is_small() const { return (bits_ & 1) != 0; }
  constexpr bool is_handle() const { return (bits_ & 3) == 2; }
  constexpr bool is_node() const { return (bits_ & 3) == 0; }

  constexpr std::uint64_t bits() const { return bits_; }
  constexpr std::int64_t small_value() const { return static_cast<std::int64_t>(bits_) >> 1; }
  constexpr std::uint64_t handle_value() const { return bits_ >> 2; }
  Node* node() const { return reinterpret_cast<Node*>(bits_); }

  inline SymbolId symbol() const;
  inline bool is_suspended() const;
  inline bool is_unsettled() const;
  inline Term argument(int index) const;  // Of a Plain node.

  // The same word. Equal terms are the same word only once both are interned; see Store::equal.
  constexpr bool operator==(const Term&) const = default;
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, Term term) {  // NOLINT(readability-identifier-naming): Abseil's name.
    return Hash::combine(std::move(hash), term.bits_);
  }

 private:
  std::uint64_t bits_ = 0;
};

enum class Shape : std::uint8_t { Plain, Rope, Bytes, Slice, Buffer, Moved, Free };

struct alignas(8) Node {
  static constexpr std::uint8_t suspended = 1;
  static constexpr std::uint8_t has_slot = 2;   // Stays when a suspended term proves to be normal.
  static constexpr std::uint8_t unsettled = 4;  // Memberships may yet lower the sort.
  static constexpr std::uint8_t interned = 8;
  static constexpr std::uint8_t marked = 16;
  static constexpr int width_bits = 12;

  std::uint8_t flags;
  Shape shape;
  SortId sort;
  std::uint32_t label;  // The symbol, and below it the width: how many terms follow the header.

  static constexpr std::uint32_t label_of(SymbolId symbol, int width) {
    return symbol << width_bits | static_cast<std::uint32_t>(width);
  }
  SymbolId symbol() const { return label >> width_bits; }
  int width() const { return static_cast<int>(label & ((1U << width_bits) - 1)); }
  bool has(std::uint8_t flag) const { return (flags & flag) != 0; }

  Term* fields() { return reinterpret_cast<Term*>(this + 1); }
  const Term* fields() const { return reinterpret_cast<const Term*>(this + 1); }
  std::span<const Term> arguments() const { return {fields(), static_cast<std::size_t>(width())}; }

  // The words before the slot, without the header.
  std::size_t body_words() const {
    if (shape <= Shape::Rope) return static_cast<std::size_t>(width());
    if (shape == Shape::Slice) return 3;
    return (shape == Shape::Bytes ? 1 : 2) + (fields()[0].bits() + 7) / 8;
  }
  std::size_t words() const { return 1 + body_words() + (has(has_slot) ? 1 : 0); }
  Term& slot() { return fields()[body_words()]; }

  // Of a Bytes or Slice node.
  std::string_view bytes() const {
    if (shape == Shape::Bytes) return {reinterpret_cast<const char*>(fields() + 1), fields()[0].bits()};
    const auto* buffer = reinterpret_cast<const char*>(fields()[0].node()->fields() + 2);
    return {buffer + fields()[1].bits(), fields()[2].bits()};
  }
};

static_assert(sizeof(Node) == sizeof(Term));

SymbolId Term::symbol() const {
  if (is_node()) return node()->symbol();
  return is_small() ? integer_symbol : handle_symbol;
}
bool Term::is_suspended() const { return is_node() && node()->has(Node::suspended); }
bool Term::is_unsettled() const { return is_node() && node()->has(Node::unsettled); }
Term Term::argument(int index) const { return node()->fields()[index]; }

}  // namespace lazuli
