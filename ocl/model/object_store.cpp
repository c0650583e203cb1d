#include "ocl/model/object_store.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "engine/store/limits.h"

namespace lazuli::model {
namespace {

[[noreturn]] void too_large(const std::string& what) {
  throw LimitReached(Limit::Size, "the model is too large: it has " + what);
}

}  // namespace

std::string_view ObjectStore::text_of(Value value) const {
  std::uint32_t length = 0;
  std::memcpy(&length, bytes_.data() + value.payload(), sizeof length);
  return {bytes_.data() + value.payload() + sizeof length, length};
}

double ObjectStore::real_of(Value value) const {
  double number = 0;
  std::memcpy(&number, bytes_.data() + value.payload(), sizeof number);
  return number;
}

bool ObjectStore::same(Value left, Value right) const {
  if (left == right) return true;
  if (left.tag() != right.tag()) return false;
  switch (left.tag()) {
    case Value::Tag::String:
    case Value::Tag::BigInteger: return text_of(left) == text_of(right);
    case Value::Tag::Real: return real_of(left) == real_of(right);
    case Value::Tag::Composite: break;
    default: return false;
  }
  // Whoever builds a composite bounds its depth.
  const Composite& one = composite_of(left);
  const Composite& other = composite_of(right);
  if (one.kind != other.kind || one.part_names != other.part_names) return false;
  auto same_items = [this](Value a, Value b) { return same(a, b); };
  if (one.kind == Composite::Kind::Set || one.kind == Composite::Kind::Bag) {
    return std::ranges::is_permutation(one.items, other.items, same_items);
  }
  return std::ranges::equal(one.items, other.items, same_items);
}

std::size_t ObjectStore::bytes_used() const {
  return objects_.size() * sizeof(Object) + (cells_.size() + items_.size()) * sizeof(Value) + bytes_.size();
}

ObjectId ObjectStore::create(ClassifierId type, DocumentId document, std::uint32_t line) {
  const std::vector<FeatureId>& slots = metamodel_->classifiers[type].slots;
  if (cells_.size() + slots.size() >= no_id || objects_.size() + 1 >= no_id) too_large("over 2^32 values");
  ++version_;
  Object& created = objects_.emplace_back();
  created.type = type;
  created.first_cell = static_cast<std::uint32_t>(cells_.size());
  created.document = document;
  created.line = line;
  for (FeatureId feature : slots) cells_.push_back(metamodel_->features[feature].initial);
  return size() - 1;
}

void ObjectStore::check_room(std::size_t count, std::size_t added) const {
  if (count >> Run::count_bits != 0) too_large("over 2^27 values in one feature");
  if (items_.size() + added >= no_id) too_large("over 2^32 values");
}

void ObjectStore::append(ObjectId id, FeatureId feature, Value value) {
  Value& list = edit_cell(id, feature);
  Run run = Run::of(list);
  const std::size_t end = std::size_t{run.first} + run.count;
  if (end == items_.size() || items_[end] != spare(list)) {
    const std::size_t room = std::max(1U, 2 * run.count);
    check_room(0, room);
    const std::size_t first = items_.size();
    items_.resize(first + room, spare(list));
    std::copy_n(items_.data() + run.first, run.count, items_.data() + first);
    run.first = static_cast<std::uint32_t>(first);
  }
  check_room(run.count + 1, 0);
  items_[run.first + run.count++] = value;
  list = run.cell();
}

void ObjectStore::append(ObjectId id, FeatureId feature, std::span<const Value> values) {
  Value& list = edit_cell(id, feature);
  if (!list.is_null()) {
    for (Value value : values) append(id, feature, value);
    return;
  }
  check_room(values.size(), values.size());
  list = Run{static_cast<std::uint32_t>(items_.size()), static_cast<std::uint32_t>(values.size())}.cell();
  items_.insert(items_.end(), values.begin(), values.end());
}

void ObjectStore::erase(ObjectId id, FeatureId feature, std::size_t index) {
  Value& list = edit_cell(id, feature);
  if (list.tag() != Value::Tag::List) {
    list = Value();
    return;
  }
  Run run = Run::of(list);
  Value* first = items_.data() + run.first;
  if (index < run.count / 2) {
    std::copy_backward(first, first + index, first + index + 1);
    ++run.first;
  } else {
    *std::copy(first + index + 1, first + run.count, first + index) = spare(list);
  }
  --run.count;
  list = run.cell();
}

std::span<Value> ObjectStore::edit_values(ObjectId id, FeatureId feature) {
  const std::span<const Value> held = items(edit_cell(id, feature));
  return {const_cast<Value*>(held.data()), held.size()};
}

// Pages that are never written cost nothing, while growing an array holds it twice for a moment.
void ObjectStore::reserve_for_file(std::size_t bytes) {
  constexpr std::size_t worthwhile = std::size_t{1} << 20;
  if (bytes < worthwhile) return;
  auto reserve = [](auto& array, std::size_t more) {
    if (array.size() + more > array.capacity()) array.reserve(2 * array.size() + more);
  };
  reserve(objects_, bytes / 96);
  reserve(cells_, bytes / 24);
  reserve(items_, bytes / 20);
}

std::uint64_t ObjectStore::add_bytes(std::string_view bytes) {
  if (bytes.size() >= no_id) too_large("a string of over 4 GB");
  const std::uint64_t offset = bytes_.size();
  const auto length = static_cast<std::uint32_t>(bytes.size());
  bytes_.append(reinterpret_cast<const char*>(&length), sizeof length).append(bytes);
  return offset;
}

Value ObjectStore::real(double number) {
  const std::uint64_t offset = bytes_.size();
  bytes_.append(reinterpret_cast<const char*>(&number), sizeof number);
  return {Value::Tag::Real, offset};
}

Value ObjectStore::composite(Composite composite) {
  composites_.push_back(std::move(composite));
  return {Value::Tag::Composite, composites_.size() - 1};
}

}  // namespace lazuli::model
