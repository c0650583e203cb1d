#include "ocl/check/structure.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <map>

#include "ocl/binding/navigation.h"
#include "ocl/model/extents.h"
#include "ocl/model/text.h"
#include "ocl/model/xmi/fragments.h"
#include "ocl/model/xmi/value_text.h"

namespace lazuli::ocl {

using namespace model;

namespace {

bool allows_any_count(const Feature& feature) {
  const Multiplicity::Range first = feature.multiplicity.ranges.front();
  return first.lower == 0 &&
         (first.upper == unbounded || (!feature.type.many && feature.kind != Feature::Kind::Role));
}

}  // namespace

bool needs_values(const Metamodel& metamodel, FeatureId id) {
  const Feature& feature = metamodel.features[id];
  return is_computed(metamodel, id) && (feature.kind == Feature::Kind::Role || !allows_any_count(feature));
}

void StructureChecker::check(ObjectId id, std::vector<StructureFault>& faults) {
  object_ = id;
  faults_ = &faults;
  const Classifier& type = objects_.class_of(id);
  for (ClassifierId ancestor : type.ancestors) {
    for (FeatureId feature : metamodel_.classifiers[ancestor].features) check_feature(feature);
  }
  if (type.identifier != no_id) check_identifier();
  if (metamodel_.packages[type.package].is_use_model) check_wholes();
}

void StructureChecker::fault(const char* rule, std::string message) {
  faults_->push_back({rule, subject_of(model_, object_), std::move(message)});
}

void StructureChecker::check_count(FeatureId id, std::size_t count, const std::string& where) {
  const Feature& feature = metamodel_.features[id];
  if (feature.multiplicity.allows(count)) return;
  fault("multiplicity", metamodel_.feature_name(id) + " holds " +
                            counted(count, feature.kind == Feature::Kind::Attribute ? "value" : "object") +
                            where + ", but its multiplicity is " + feature.multiplicity.to_string());
}

void StructureChecker::check_feature(FeatureId id) {
  const Feature& feature = metamodel_.features[id];
  if (feature.kind == Feature::Kind::Role) return check_role(id);
  if (is_computed(metamodel_, id)) {
    if (allows_any_count(feature)) return;
    if (const auto values = compute_(object_, id)) check_count(id, values->size());
    return;
  }
  if (feature.kind == Feature::Kind::Container)
    return check_count(id, objects_.value(object_, id).is_null() ? 0 : 1);
  const std::size_t count = objects_.values(object_, id).size();
  if (!feature.is_transient || feature.opposite != no_id) check_count(id, count);
  if (count == 0) return;
  if (feature.kind == Feature::Kind::Reference) check_references(id);
  if (feature.kind == Feature::Kind::Attribute && feature.type.unique && count > 1) check_repeats(id);
}

void StructureChecker::check_references(FeatureId id) {
  const Feature& feature = metamodel_.features[id];
  const bool has_single_opposite =
      feature.opposite != no_id && !metamodel_.features[feature.opposite].holds_list;
  if (!feature.is_containment && !has_single_opposite) return;
  for (Value value : objects_.values(object_, id)) {
    const ObjectId target = value.id();
    if (!feature.is_containment) {
      const Value back = objects_.value(target, feature.opposite);
      if (back == Value::object(object_)) continue;
      fault("opposite", metamodel_.feature_name(id) + " holds " + name_of(model_, target) + ", whose " +
                            metamodel_.features[feature.opposite].name + " is " +
                            (back.is_null() ? "null" : name_of(model_, back.id())));
    } else if (!is_held_by(objects_, target, object_, id)) {
      const ObjectId container = objects_.object(target).container;
      fault("containment",
            metamodel_.feature_name(id) + " contains " + name_of(model_, target) +
                (container == no_id ? ", which thereby contains itself"
                                    : ", which " + name_of(model_, container) + " contains already"));
    }
  }
}

void StructureChecker::check_repeats(FeatureId id) {
  absl::flat_hash_set<std::string> seen;
  for (Value value : objects_.values(object_, id)) {
    const std::string text = value_text(objects_, value);
    if (seen.insert(text).second) continue;
    return fault("uniqueness",
                 metamodel_.feature_name(id) + " is unique, but holds " + quote(text) + " twice");
  }
}

void StructureChecker::check_identifier() {
  const std::string identifier = identifier_of(objects_, object_);
  const auto& identifiers = model_.document_of(object_).identifiers;
  const auto first = identifiers.find(identifier);
  if (first == identifiers.end() || first->second == object_) return;
  fault("identifier", "the ID " + quote(identifier) + " already names the object on line " +
                          std::to_string(objects_.object(first->second).line));
}

std::optional<std::vector<Value>> StructureChecker::values_of_role(FeatureId id) {
  if (is_computed(metamodel_, id)) return compute_(object_, id);
  const Feature& role = metamodel_.features[id];
  std::vector<Value> held;
  for (Value link : objects_.values(object_, role.links)) held.push_back(objects_.value(link.id(), role.end));
  return held;
}

void StructureChecker::check_role(FeatureId id) {
  const Feature& role = metamodel_.features[id];
  if (role.end == no_id) return;
  const Feature& end = metamodel_.features[role.end];
  const Feature& own_end = metamodel_.features[metamodel_.features[role.links].opposite];
  const bool is_grouped = metamodel_.classifiers[end.owner].ends.size() > 2 || !own_end.qualifiers.empty();
  if (is_grouped && !is_computed(metamodel_, id)) check_groups(id);
  if (is_grouped || (allows_any_count(role) && end.subsets.empty())) return;
  const std::optional<std::vector<Value>> held = values_of_role(id);
  if (!held) return;
  check_count(id, held->size());
  check_subsets(id, *held);
}

void StructureChecker::check_subsets(FeatureId id, const std::vector<Value>& held) {
  for (FeatureId general_end : metamodel_.features[metamodel_.features[id].end].subsets) {
    if (held.empty() || metamodel_.features[general_end].is_union) continue;
    for (FeatureId general :
         metamodel_.find_features(metamodel_.features[id].owner, metamodel_.features[general_end].name)) {
      const auto all =
          metamodel_.features[general].end == general_end ? values_of_role(general) : std::nullopt;
      if (!all) continue;
      absl::flat_hash_set<ObjectId> present;
      for (Value value : *all) present.insert(value.id());
      for (Value value : held) {
        if (present.contains(value.id())) continue;
        fault("subsets", metamodel_.feature_name(id) + " holds " + name_of(model_, value.id()) + ", but " +
                             metamodel_.feature_name(general) + ", which it subsets, does not");
      }
    }
  }
}

std::size_t StructureChecker::count_instances(ClassifierId type) {
  auto [entry, is_new] = instance_counts_.try_emplace(type, 0);
  for (ObjectId id = model_.first_instance; is_new && id < objects_.size(); ++id) {
    entry->second += !objects_.object(id).is_destroyed && objects_.is_kind_of(id, type) ? 1 : 0;
  }
  return entry->second;
}

// Here a multiplicity holds for each choice of the other ends' objects, or of the qualifiers' values.
void StructureChecker::check_groups(FeatureId id) {
  const Feature& role = metamodel_.features[id];
  const FeatureId own_end = metamodel_.features[role.links].opposite;
  std::vector<FeatureId> others = metamodel_.classifiers[metamodel_.features[own_end].owner].ends;
  std::erase(others, role.end);
  if (others.front() != own_end || allows_any_count(role)) return;
  others.erase(others.begin());
  const bool is_qualified = others.empty();
  if (is_qualified) others = metamodel_.features[own_end].qualifiers;

  std::map<std::string, std::size_t> groups;
  for (Value link : objects_.values(object_, role.links)) {
    std::string choice;
    for (FeatureId other : others) {
      const Value value = objects_.value(link.id(), other);
      choice += (choice.empty() ? " for " : " and ") + metamodel_.features[other].name + " = " +
                (value.is_object()                      ? name_of(model_, value.id())
                 : value.tag() == Value::Tag::Composite ? "a collection or tuple"
                                                        : value_text(objects_, value));
    }
    ++groups[choice];
  }
  for (const auto& [choice, count] : groups) check_count(id, count, choice);
  if (is_qualified) return;
  double choices = 1;
  for (FeatureId other : others)
    choices *= static_cast<double>(count_instances(metamodel_.features[other].type.classifier));
  if (static_cast<double>(groups.size()) < choices) check_count(id, 0, " for some choice of the other ends");
}

std::vector<ObjectId> StructureChecker::wholes_of(ObjectId part) const {
  std::vector<ObjectId> wholes;
  for (FeatureId links : objects_.class_of(part).slots) {
    const FeatureId own_end = metamodel_.features[links].opposite;
    if (own_end == no_id || !metamodel_.features[links].holds_list) continue;
    const FeatureId first_end = metamodel_.classifiers[metamodel_.features[own_end].owner].ends.front();
    if (first_end == own_end || !metamodel_.features[first_end].is_composite) continue;
    for (Value link : objects_.values(part, links)) {
      const ObjectId whole = objects_.value(link.id(), first_end).id();
      if (std::ranges::find(wholes, whole) == wholes.end()) wholes.push_back(whole);
    }
  }
  return wholes;
}

void StructureChecker::check_wholes() {
  const std::vector<ObjectId> wholes = wholes_of(object_);
  if (wholes.size() > 1) {
    fault("containment",
          "it is a part of both " + name_of(model_, wholes[0]) + " and " + name_of(model_, wholes[1]));
  }
  // An object whose wholes lead up to a root without forking need not be climbed from again.
  std::vector<ObjectId> reached = wholes;
  absl::flat_hash_set<ObjectId> seen(wholes.begin(), wholes.end());
  bool is_chain = true;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    if (reached[next] == object_) return fault("containment", "it is a part of itself, through compositions");
    if (rooted_.contains(reached[next])) continue;
    for (ObjectId whole : wholes_of(reached[next])) {
      if (seen.insert(whole).second) {
        reached.push_back(whole);
      } else {
        is_chain = false;
      }
    }
  }
  if (is_chain && wholes.size() <= 1) rooted_.insert(reached.begin(), reached.end());
}

}  // namespace lazuli::ocl
