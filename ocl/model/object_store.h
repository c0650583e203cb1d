#pragma once

// A model's objects, in a few flat arrays outside the term heap. An object is a record of 32 bytes and a row
// of cells, one for each stored feature of its class. A many-valued feature's cell points to a run in one
// shared array. Nothing is cached here, so any number of threads may read while none writes.
//
// The writing functions are raw: they keep neither opposites nor containers. Loaders use them and mend both
// afterwards; everything else changes a model through ocl/model/editing.h.

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ocl/model/metamodel.h"
#include "ocl/model/value.h"

namespace lazuli::model {

struct Object {
  ClassifierId type = no_id;
  std::uint32_t first_cell = 0;
  ObjectId container = no_id;
  FeatureId containment = no_id;  // The container's feature that holds it.
  Value name;                     // Its xmi:id, or its name in a script; else null.
  DocumentId document : 31 = 0;
  bool is_destroyed : 1 = false;  // References that have no opposite may still lead here.
  std::uint32_t line = 0;
};

struct Composite {
  enum class Kind { Set, OrderedSet, Bag, Sequence, Tuple };
  Kind kind = Kind::Set;
  std::vector<Value> items;
  std::vector<std::string> part_names;
};

class ObjectStore {
 public:
  explicit ObjectStore(const Metamodel& metamodel) : metamodel_(&metamodel) {}
  // A copy, for a copy of its metamodel.
  ObjectStore(ObjectStore other, const Metamodel& metamodel) : ObjectStore(std::move(other)) {
    metamodel_ = &metamodel;
  }

  const Metamodel& metamodel() const { return *metamodel_; }

  ObjectId size() const { return static_cast<ObjectId>(objects_.size()); }
  const Object& object(ObjectId id) const { return objects_[id]; }
  const Classifier& class_of(ObjectId id) const { return metamodel_->classifiers[objects_[id].type]; }
  bool is_kind_of(ObjectId id, ClassifierId type) const {
    return metamodel_->conforms(objects_[id].type, type);
  }

  // What a stored feature of the object's class holds: nothing for null. Valid until the next write.
  std::span<const Value> values(ObjectId id, FeatureId feature) const { return items(cell(id, feature)); }
  // The first of those, or the container for a Container feature; null if there is none.
  Value value(ObjectId id, FeatureId feature) const {
    const Feature& declared = metamodel_->features[feature];
    if (declared.kind == Feature::Kind::Container) {
      return objects_[id].containment == declared.opposite ? Value::object(objects_[id].container) : Value();
    }
    const std::span<const Value> held = values(id, feature);
    return held.empty() ? Value() : held.front();
  }

  // Says that the object's features will soon be read. A stream asks for them one by one, and would wait for
  // memory each time.
  void prefetch(ObjectId id) const { __builtin_prefetch(cells_.data() + objects_[id].first_cell); }

  std::string_view text_of(Value value) const;  // Of a String or BigInteger.
  double real_of(Value value) const;
  const Composite& composite_of(Value value) const { return composites_[value.payload()]; }
  bool same(Value left, Value right) const;

  // Whether a file has listed an object in a containment that is not its place in the tree.
  bool has_stray_listings() const { return has_stray_listings_; }
  void note_stray_listing() { has_stray_listings_ = true; }

  // Counts the writes, so that a cache can tell that it is stale.
  std::uint64_t version() const { return version_; }
  std::size_t bytes_used() const;

  // Writing. Each throws LimitReached when an array would outgrow its 32-bit indices.
  ObjectId create(ClassifierId type, DocumentId document, std::uint32_t line);
  Object& edit(ObjectId id) {
    ++version_;
    return objects_[id];
  }
  void put(ObjectId id, FeatureId feature, Value value) {
    edit_cell(id, feature) = value;
  }                                                          // A single value.
  void append(ObjectId id, FeatureId feature, Value value);  // Amortised O(1).
  void append(ObjectId id, FeatureId feature,
              std::span<const Value> values);                     // Not from this store's arrays.
  void erase(ObjectId id, FeatureId feature, std::size_t index);  // O(1) at either end.
  std::span<Value> edit_values(ObjectId id, FeatureId feature);
  void reserve_for_file(std::size_t bytes);

  Value string(std::string_view text) { return {Value::Tag::String, add_bytes(text)}; }
  Value big_integer(std::string_view digits) { return {Value::Tag::BigInteger, add_bytes(digits)}; }
  Value real(double number);
  Value composite(Composite composite);

 private:
  // A run of `items_`. Any room after it is filled with its cell's `spare` mark.
  struct Run {
    static constexpr int count_bits = 27;
    std::uint32_t first = 0;
    std::uint32_t count = 0;

    static Run of(Value cell) {
      const std::uint64_t bits = cell.payload();
      return {static_cast<std::uint32_t>(bits >> count_bits),
              static_cast<std::uint32_t>(bits) & ((1U << count_bits) - 1)};
    }
    Value cell() const { return {Value::Tag::List, std::uint64_t{first} << count_bits | count}; }
  };

  Value spare(const Value& cell) const {
    return {Value::Tag::List, static_cast<std::uint64_t>(&cell - cells_.data())};
  }
  const Value& cell(ObjectId id, FeatureId feature) const {
    return cells_[objects_[id].first_cell + metamodel_->slot_of(objects_[id].type, feature)];
  }
  Value& edit_cell(ObjectId id, FeatureId feature) {
    return cells_[edit(id).first_cell + metamodel_->slot_of(objects_[id].type, feature)];
  }
  std::span<const Value> items(const Value& cell) const {
    if (cell.tag() != Value::Tag::List) return {&cell, cell.is_null() ? 0U : 1U};
    const Run run = Run::of(cell);
    return {items_.data() + run.first, run.count};
  }
  void check_room(std::size_t count, std::size_t added) const;
  std::uint64_t add_bytes(std::string_view bytes);

  const Metamodel* metamodel_;
  std::vector<Object> objects_;
  std::vector<Value> cells_;
  std::vector<Value> items_;
  std::string bytes_;  // Strings, each after its length, and reals.
  std::vector<Composite> composites_;
  std::uint64_t version_ = 0;
  bool has_stray_listings_ = false;
};

}  // namespace lazuli::model
