#include "ocl/model/xmi/opposites.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <algorithm>

namespace lazuli::model {
namespace {

// Up to this length, searching a list beats hashing it.
constexpr std::size_t short_list = 64;

class OppositeFiller {
 public:
  explicit OppositeFiller(ObjectStore& objects) : objects_(objects) {}

  void fill(ObjectId source, FeatureId feature, FeatureId opposite) {
    const bool holds_list = objects_.metamodel().features[opposite].holds_list;
    const std::size_t count = objects_.values(source, feature).size();
    for (std::size_t index = 0; index < count; ++index) {
      const ObjectId target = objects_.values(source, feature)[index].id();
      if (!holds_list) {
        if (objects_.value(target, opposite).is_null()) objects_.put(target, opposite, Value::object(source));
      } else if (!lists(target, opposite, source)) {
        objects_.append(target, opposite, Value::object(source));
      }
    }
  }

 private:
  // When the answer is no, the caller appends it.
  bool lists(ObjectId id, FeatureId feature, ObjectId wanted) {
    const std::span<const Value> held = objects_.values(id, feature);
    if (held.size() <= short_list) return std::ranges::find(held, Value::object(wanted)) != held.end();
    auto [entry, is_new] = long_lists_.try_emplace({id, feature});
    if (is_new) {
      for (Value value : held) entry->second.insert(value.id());
    }
    return !entry->second.insert(wanted).second;
  }

  ObjectStore& objects_;
  absl::flat_hash_map<std::pair<ObjectId, FeatureId>, absl::flat_hash_set<ObjectId>> long_lists_;
};

}  // namespace

void fill_opposites(ObjectStore& objects, ObjectId first) {
  OppositeFiller filler(objects);
  for (ObjectId id = first; id < objects.size(); ++id) {
    for (FeatureId feature : objects.class_of(id).slots) {
      const Feature& declared = objects.metamodel().features[feature];
      if (declared.opposite != no_id && !declared.is_containment) filler.fill(id, feature, declared.opposite);
    }
  }
}

std::size_t remove_repeats(std::span<Value> references) {
  absl::flat_hash_set<ObjectId> seen;
  std::size_t kept = 0;
  for (Value reference : references) {
    const bool is_new = references.size() > short_list
                            ? seen.insert(reference.id()).second
                            : std::ranges::count(references.first(kept), reference) == 0;
    if (is_new) references[kept++] = reference;
  }
  return kept;
}

}  // namespace lazuli::model
