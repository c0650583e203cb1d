#include "ocl/model/editing.h"

#include <algorithm>

namespace lazuli::model {
namespace {

const Feature& feature_of(const ObjectStore& objects, FeatureId id) {
  return objects.metamodel().features[id];
}

void place(ObjectStore& objects, ObjectId id, ObjectId container, FeatureId containment) {
  objects.edit(id).container = container;
  objects.edit(id).containment = containment;
}

// Searches from the back, where the values that were added last are, and removing is cheapest.
bool remove_one_side(ObjectStore& objects, ObjectId id, FeatureId feature, Value value) {
  const std::span<const Value> held = objects.values(id, feature);
  for (std::size_t index = held.size(); index-- > 0;) {
    if (!objects.same(held[index], value)) continue;
    objects.erase(id, feature, index);
    return true;
  }
  return false;
}

void add_one_side(ObjectStore& objects, ObjectId id, FeatureId feature, Value value) {
  if (feature_of(objects, feature).holds_list) {
    objects.append(id, feature, value);
  } else {
    objects.put(id, feature, value);
  }
}

void make_room(ObjectStore& objects, ObjectId id, FeatureId feature) {
  if (feature_of(objects, feature).holds_list) return;
  const Value old = objects.value(id, feature);
  if (!old.is_null()) remove_value(objects, id, feature, old);
}

void leave_container(ObjectStore& objects, ObjectId id) {
  const Object object = objects.object(id);
  if (object.container != no_id)
    remove_value(objects, object.container, object.containment, Value::object(id));
}

bool is_end(const Metamodel& metamodel, FeatureId feature) {
  const std::vector<FeatureId>& ends = metamodel.classifiers[metamodel.features[feature].owner].ends;
  return std::ranges::find(ends, feature) != ends.end();
}

// A link is also a link of the associations that its own specialises, and shows them their ends.
void fill_general_ends(ObjectStore& objects, ObjectId link, FeatureId end, Value object) {
  const Metamodel& metamodel = objects.metamodel();
  std::vector<FeatureId> waiting = {end};
  while (!waiting.empty()) {
    const Feature& special = metamodel.features[waiting.back()];
    waiting.pop_back();
    for (FeatureId general : special.specialises) {
      if (!objects.is_kind_of(link, metamodel.features[general].owner)) continue;
      if (!objects.value(link, general).is_null()) continue;
      objects.put(link, general, object);
      waiting.push_back(general);
    }
  }
}

bool joins(const ObjectStore& objects, ObjectId link, const std::vector<FeatureId>& ends,
           const LinkEnds& wanted) {
  std::size_t next_qualifier = 0;
  for (std::size_t index = 0; index < ends.size(); ++index) {
    if (objects.value(link, ends[index]) != Value::object(wanted.objects[index])) return false;
    for (FeatureId qualifier : feature_of(objects, ends[index]).qualifiers) {
      if (!objects.same(objects.value(link, qualifier), wanted.qualifiers[next_qualifier++])) return false;
    }
  }
  return true;
}

}  // namespace

void set_value(ObjectStore& objects, ObjectId id, FeatureId feature, Value value) {
  if (value.is_null()) {
    make_room(objects, id, feature);
  } else {
    add_value(objects, id, feature, value);
  }
}

void add_value(ObjectStore& objects, ObjectId id, FeatureId feature, Value value) {
  const Feature& declared = feature_of(objects, feature);
  if (declared.kind == Feature::Kind::Container) {
    add_value(objects, value.id(), declared.opposite, Value::object(id));
    return;
  }
  make_room(objects, id, feature);
  if (declared.is_containment) {
    leave_container(objects, value.id());
    place(objects, value.id(), id, feature);
  } else if (declared.opposite != no_id && (declared.opposite != feature || value.id() != id)) {
    make_room(objects, value.id(), declared.opposite);
    add_one_side(objects, value.id(), declared.opposite, Value::object(id));
  }
  add_one_side(objects, id, feature, value);
}

void remove_value(ObjectStore& objects, ObjectId id, FeatureId feature, Value value) {
  const Feature& declared = feature_of(objects, feature);
  if (declared.kind == Feature::Kind::Container) {
    remove_value(objects, value.id(), declared.opposite, Value::object(id));
    return;
  }
  if (!remove_one_side(objects, id, feature, value)) return;
  if (declared.is_containment) {
    place(objects, value.id(), no_id, no_id);
  } else if (declared.opposite != no_id) {
    remove_one_side(objects, value.id(), declared.opposite, Value::object(id));
  }
}

void destroy(ObjectStore& objects, ObjectId id) {
  const Metamodel& metamodel = objects.metamodel();
  leave_container(objects, id);
  std::vector<ObjectId> doomed = {id};
  while (!doomed.empty()) {
    const ObjectId next = doomed.back();
    doomed.pop_back();
    if (objects.object(next).is_destroyed) continue;
    objects.edit(next).is_destroyed = true;
    for (FeatureId feature : objects.class_of(next).slots) {
      const Feature& declared = metamodel.features[feature];
      if (!declared.is_containment && declared.opposite == no_id) continue;
      const bool depends = declared.is_containment || is_end(metamodel, declared.opposite);
      while (!objects.values(next, feature).empty()) {
        const Value other = objects.values(next, feature).back();
        if (depends) doomed.push_back(other.id());
        remove_value(objects, next, feature, other);
      }
    }
  }
}

void connect(ObjectStore& objects, ObjectId link, const LinkEnds& ends) {
  const std::vector<FeatureId>& features = objects.metamodel().ends_of(objects.object(link).type);
  std::size_t next_qualifier = 0;
  for (std::size_t index = 0; index < features.size(); ++index) {
    add_value(objects, link, features[index], Value::object(ends.objects[index]));
    fill_general_ends(objects, link, features[index], Value::object(ends.objects[index]));
    for (FeatureId qualifier : feature_of(objects, features[index]).qualifiers) {
      objects.put(link, qualifier, ends.qualifiers[next_qualifier++]);
    }
  }
}

ObjectId find_link(const ObjectStore& objects, ClassifierId association, const LinkEnds& ends) {
  const std::vector<FeatureId>& features = objects.metamodel().ends_of(association);
  std::span<const Value> fewest;
  for (std::size_t index = 0; index < features.size(); ++index) {
    const std::span<const Value> links =
        objects.values(ends.objects[index], feature_of(objects, features[index]).opposite);
    if (index == 0 || links.size() < fewest.size()) fewest = links;
  }
  for (Value link : fewest) {
    if (objects.object(link.id()).type == association && joins(objects, link.id(), features, ends)) {
      return link.id();
    }
  }
  return no_id;
}

}  // namespace lazuli::model
