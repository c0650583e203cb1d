#include "ocl/model/editing.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "ocl/model/extents.h"

namespace lazuli::model {
namespace {

const Feature& feature_of(const ObjectStore& objects, FeatureId id) {
  return objects.metamodel().features[id];
}

void place(ObjectStore& objects, ObjectId id, ObjectId container, FeatureId containment) {
  objects.edit(id).container = container;
  objects.edit(id).containment = containment;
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

void set_values(ObjectStore& objects, ObjectId id, FeatureId feature, std::span<const Value> values) {
  const Feature& declared = feature_of(objects, feature);
  while (!objects.values(id, feature).empty())
    remove_value(objects, id, feature, objects.values(id, feature).back());
  absl::flat_hash_set<ObjectId> added;
  for (const Value value : values) {
    const bool takes_once = declared.kind == Feature::Kind::Reference && declared.type.unique;
    if (!takes_once || added.insert(value.id()).second) add_value(objects, id, feature, value);
  }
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
  PostponedRemovals removals;
  destroy(objects, id, removals);
  removals.sweep(objects);
}

void destroy(ObjectStore& objects, ObjectId id, PostponedRemovals& removals) {
  const Metamodel& metamodel = objects.metamodel();
  const Object object = objects.object(id);
  if (object.container != no_id && removals.postpone(objects, object.container, object.containment, id))
    place(objects, id, no_id, no_id);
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
        if (!declared.is_containment && removals.postpone(objects, other.id(), declared.opposite, next)) {
          remove_one_side(objects, next, feature, other);
        } else {
          remove_value(objects, next, feature, other);
        }
      }
    }
  }
}

std::vector<ObjectId> parts_of(const ObjectStore& objects, ObjectId id) {
  const Metamodel& metamodel = objects.metamodel();
  std::vector<ObjectId> parts = {id};
  absl::flat_hash_set<ObjectId> seen = {id};
  const auto add = [&](Value part) {
    if (part.is_object() && seen.insert(part.id()).second) parts.push_back(part.id());
  };
  for (std::size_t next = 0; next < parts.size(); ++next) {
    for (const FeatureId feature : objects.class_of(parts[next]).slots) {
      const Feature& declared = metamodel.features[feature];
      const bool holds_links = declared.opposite != no_id && is_end(metamodel, declared.opposite);
      if (!declared.is_containment && !holds_links) continue;
      for (const Value part : objects.values(parts[next], feature)) {
        add(part);
        if (!holds_links || !metamodel.features[declared.opposite].is_composite) continue;
        for (const FeatureId end : metamodel.ends_of(declared.type.classifier))
          add(objects.value(part.id(), end));
      }
    }
  }
  return parts;
}

bool would_contain_itself(const ObjectStore& objects, ObjectId id, FeatureId feature, ObjectId target) {
  const Feature& declared = feature_of(objects, feature);
  if (declared.kind == Feature::Kind::Container)
    return would_contain_itself(objects, target, declared.opposite, id);
  if (!declared.is_containment) return false;
  const auto holds_any = [&](FeatureId containment) { return !objects.values(target, containment).empty(); };
  // A chain that grows at its end need not be walked.
  if (std::ranges::none_of(objects.class_of(target).containments, holds_any)) return id == target;
  while (id != no_id && id != target) id = objects.object(id).container;
  return id == target;
}

bool refers_to(const ObjectStore& objects, ObjectId id, FeatureId feature, ObjectId target) {
  const Metamodel& metamodel = objects.metamodel();
  const Feature& declared = metamodel.features[feature];
  const auto has = [](std::span<const Value> held, ObjectId sought) {
    return std::ranges::find(held, Value::object(sought)) != held.end();
  };
  if (objects.object(target).is_destroyed) return false;
  if (declared.kind == Feature::Kind::Container) return objects.value(id, feature) == Value::object(target);
  if (declared.kind == Feature::Kind::Role) {
    if (declared.end == no_id) return refers_to(objects, id, declared.links, target);
    const FeatureId back = metamodel.features[declared.end].opposite;
    if (!objects.is_kind_of(target, metamodel.features[back].owner)) return false;
    const std::span<const Value> here = objects.values(id, declared.links);
    const std::span<const Value> there = objects.values(target, back);
    return std::ranges::any_of(here.size() < there.size() ? here : there, [&](Value link) {
      return objects.value(link.id(), declared.end) == Value::object(target) &&
             objects.value(link.id(), metamodel.features[declared.links].opposite) == Value::object(id);
    });
  }
  const std::span<const Value> held = objects.values(id, feature);
  if (declared.is_containment)
    return objects.has_stray_listings() ? has(held, target) : is_held_by(objects, target, id, feature);
  if (declared.opposite == no_id) return has(held, target);
  if (!objects.is_kind_of(target, metamodel.features[declared.opposite].owner)) return has(held, target);
  const std::span<const Value> back = objects.values(target, declared.opposite);
  if (back.size() >= held.size()) return has(held, target);
  // In a file, a single opposite can name another object.
  const bool may_disagree = !back.empty() && !metamodel.features[declared.opposite].holds_list;
  return has(back, id) || (may_disagree && has(held, target));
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
