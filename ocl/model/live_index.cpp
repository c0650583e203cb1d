#include "ocl/model/live_index.h"

#include <algorithm>
#include <functional>

namespace lazuli::model {
namespace {

std::uint64_t entry(LiveIndex::Key key, ObjectId object) { return std::uint64_t{key} << 32 | object; }

LiveIndex::Key key_in(std::uint64_t entry) { return static_cast<LiveIndex::Key>(entry >> 32); }

}  // namespace

LiveIndex::Key LiveIndex::key_of_text(std::string_view text) {
  return static_cast<Key>(std::hash<std::string_view>()(text));
}

// A larger number may be stored as digits.
LiveIndex::Key LiveIndex::key_of_integer(std::int64_t number) {
  if (number <= -Value::max_integer || number >= Value::max_integer) return key_of_others;
  const auto bits = static_cast<std::uint64_t>(number);
  return joined(static_cast<Key>(bits >> 32), static_cast<Key>(bits));
}

LiveIndex::Key LiveIndex::key_of(Value value) const {
  switch (value.tag()) {
    case Value::Tag::String: return key_of_text(objects_->text_of(value));
    case Value::Tag::Integer: return key_of_integer(value.integer_value());
    case Value::Tag::Object: return key_of_object(value.id());
    default: return key_of_others;
  }
}

LiveIndex::Index& LiveIndex::index_of(ClassifierId type, const Features& features) {
  for (Index& index : indexes_) {
    if (index.type == type && index.features == features) return index;
  }
  return indexes_.emplace_back(Index{type, features});
}

bool LiveIndex::is_of_list(const Index& index) const {
  return objects_->metamodel().features[index.features[0]].holds_list;
}

LiveIndex::Entry LiveIndex::entry_of(const Index& index, ObjectId object, Value member) const {
  if (is_of_list(index)) return entry(key_of(member), object);
  Key key = 0;
  for (const FeatureId feature : index.features) key = joined(key, key_of(objects_->value(object, feature)));
  return entry(key, object);
}

// Returns whether it has the key.
bool LiveIndex::read_next_object(Index& index, Key sought) {
  const ObjectId object = index.searched++;
  if (objects_->object(object).is_destroyed || !objects_->is_kind_of(object, index.type)) return false;
  const auto add = [&](Value member) {
    ++entry_count_;
    return key_in(*index.entries.insert(entry_of(index, object, member))) == sought;
  };
  if (!is_of_list(index)) return add({});
  bool has_key = false;
  for (const Value member : objects_->values(object, index.features[0])) has_key |= add(member);
  return has_key;
}

ObjectId LiveIndex::next(ClassifierId type, const Features& features, Key key, ObjectId from) {
  Index& index = index_of(type, features);
  auto found = index.entries.lower_bound(entry(key, from));
  for (; found != index.entries.end() && key_in(*found) == key; --entry_count_) {
    const auto object = static_cast<ObjectId>(*found);
    if (!objects_->object(object).is_destroyed) return object;
    found = index.entries.erase(found);
  }
  while (index.searched < objects_->size()) {
    if (read_next_object(index, key) && index.searched > from) return index.searched - 1;
  }
  return no_id;
}

bool LiveIndex::lists(ObjectId object, FeatureId list, ObjectId member) {
  Index& index = index_of(objects_->object(object).type, {list});
  while (index.searched <= object) read_next_object(index, key_of_others);
  return index.entries.contains(entry(key_of_object(member), object));
}

bool LiveIndex::covers(const Index& index, ObjectId object, FeatureId feature, Value member) const {
  return object < index.searched && std::ranges::count(index.features, feature) > 0 &&
         objects_->is_kind_of(object, index.type) && !(is_of_list(index) && member.is_null());
}

void LiveIndex::before_change(ObjectId object, FeatureId feature, Value leaving) {
  for (Index& index : indexes_) {
    if (!covers(index, object, feature, leaving)) continue;
    const auto found = index.entries.find(entry_of(index, object, leaving));
    if (found == index.entries.end()) continue;
    index.entries.erase(found);
    --entry_count_;
  }
}

void LiveIndex::after_change(ObjectId object, FeatureId feature, Value entering) {
  for (Index& index : indexes_) {
    if (!covers(index, object, feature, entering)) continue;
    index.entries.insert(entry_of(index, object, entering));
    ++entry_count_;
  }
}

}  // namespace lazuli::model
