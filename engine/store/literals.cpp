// Floats, strings, quoted identifiers and variables.

#include <cmath>
#include <cstring>

#include "engine/store/heap.h"
#include "engine/store/store.h"

namespace lazuli {
namespace {

// Shorter strings are cheaper to copy than to share.
constexpr std::size_t shortest_slice = 256;

std::uint8_t literal_flags(const SymbolTraits& traits) {
  return (traits.inert ? 0 : Node::suspended) | (traits.has_memberships ? Node::unsettled : 0);
}

char* payload_of(Node* node) {
  return reinterpret_cast<char*>(node->fields() + (node->shape == Shape::Bytes ? 1 : 2));
}

Term filled(Node* node, std::string_view bytes) {
  bytes.copy(payload_of(node), bytes.size());
  return Term(node);
}

std::size_t capacity_of(const Node* buffer) { return buffer->fields()[0].bits(); }
std::size_t used_of(const Node* buffer) { return buffer->fields()[1].bits(); }

void append_to(Node* buffer, std::string_view bytes) {
  bytes.copy(payload_of(buffer) + used_of(buffer), bytes.size());
  buffer->fields()[1] = Term::from_bits(used_of(buffer) + bytes.size());
}

}  // namespace

Node* Store::allocate_bytes(SymbolId symbol, SortId sort, std::size_t size) {
  const std::uint8_t flags = literal_flags(traits(symbol));
  Node* node = heap_->allocate(2 + (size + 7) / 8);
  *node = {flags, Shape::Bytes, sort, Node::label_of(symbol, 0)};
  node->fields()[0] = Term::from_bits(size);
  return node;
}

Term Store::floating(double value) {
  Node* node =
      allocate_bytes(float_symbol, std::isinf(value) ? data_.any_float : data_.finite_float, sizeof value);
  std::memcpy(payload_of(node), &value, sizeof value);
  return Term(node);
}

double Store::float_of(Term term) const {
  double value = 0;
  std::memcpy(&value, text_of(term).data(), sizeof value);
  return value;
}

Term Store::quoted_id(std::string_view name) {
  return filled(allocate_bytes(quoted_id_symbol, data_.quoted_id, name.size()), name);
}

Term Store::variable(std::string_view name, SortId sort) {
  has_kind_variables_ = has_kind_variables_ || signature().sorts().is_error_sort(sort);
  return placeholder(name, sort);
}

Term Store::placeholder(std::string_view name, SortId sort) {
  return filled(allocate_bytes(variable_symbol, sort, name.size()), name);
}

Term Store::slice(Node* buffer, std::size_t offset, std::size_t length) {
  const std::uint8_t flags = literal_flags(traits(string_symbol));
  Node* node = heap_->allocate(4);
  *node = {flags, Shape::Slice, data_.string, Node::label_of(string_symbol, 0)};
  node->fields()[0] = Term(buffer);
  node->fields()[1] = Term::from_bits(offset);
  node->fields()[2] = Term::from_bits(length);
  return Term(node);
}

Term Store::string(std::string_view bytes) {
  if (bytes.size() < shortest_slice) {
    return filled(
        allocate_bytes(string_symbol, bytes.size() == 1 ? data_.character : data_.string, bytes.size()),
        bytes);
  }
  Node* buffer = heap_->allocate_buffer(bytes.size());
  append_to(buffer, bytes);
  return slice(buffer, 0, bytes.size());
}

Term Store::concatenate(Term left, Term right) {
  const std::string_view head = text_of(left);
  const std::string_view tail = text_of(right);
  if (head.empty() || tail.empty()) return head.empty() ? right : left;
  const std::size_t length = head.size() + tail.size();
  if (length < shortest_slice) {
    Node* node = allocate_bytes(string_symbol, data_.string, length);
    tail.copy(payload_of(node) + head.size(), tail.size());
    return filled(node, head);
  }
  if (left.node()->shape == Shape::Slice) {
    // No other string has claimed the bytes after this one, so it can grow in place.
    Node* buffer = left.argument(0).node();
    const std::size_t offset = left.argument(1).bits();
    if (offset + head.size() == used_of(buffer) && offset + length <= capacity_of(buffer)) {
      append_to(buffer, tail);
      return slice(buffer, offset, length);
    }
  }
  Node* buffer = heap_->allocate_buffer(length + head.size() / 2);
  append_to(buffer, head);
  append_to(buffer, tail);
  return slice(buffer, 0, length);
}

Term Store::substring(Term whole, std::size_t offset, std::size_t length) {
  const std::string_view part = text_of(whole).substr(offset, length);
  if (part.size() < shortest_slice) return string(part);
  return slice(whole.argument(0).node(), whole.argument(1).bits() + offset, part.size());
}

}  // namespace lazuli
