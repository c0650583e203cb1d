#include "mola/run/editor.h"

#include <algorithm>

#include "mola/run/fitting.h"
#include "ocl/model/editing.h"
#include "ocl/model/text.h"
#include "ocl/syntax/refusal.h"

namespace lazuli::mola {

using model::Feature;
using model::FeatureId;
using model::no_id;
using model::ObjectId;
using model::Value;
using ocl::type_error;

Editor::Editor(model::Model& model, model::LiveIndex& index, const std::string& document_name)
    : model_(model),
      index_(index),
      metamodel_(model.metamodel),
      changed_(metamodel_.features.size()),
      created_(metamodel_.classifiers.size()),
      destroyed_(metamodel_.classifiers.size()) {
  const auto first =
      std::ranges::find(model.documents, model::Document::Kind::Instances, &model::Document::kind);
  document_ = first != model.documents.end()
                  ? static_cast<model::DocumentId>(first - model.documents.begin())
                  : model.add_document(model::Document::Kind::Instances, document_name);
}

void Editor::begin_rule() { first_new_ = objects().size(); }

void Editor::note(FeatureId feature) {
  if (feature == no_id) return;
  changed_[feature] = ++now_;
  if (const FeatureId opposite = metamodel_.features[feature].opposite; opposite != no_id)
    changed_[opposite] = now_;
}

// Every object is an EObject, although no class says so.
void Editor::note_class(std::vector<Moment>& moments, ObjectId object) {
  ++now_;
  for (const model::ClassifierId each : objects().class_of(object).ancestors) moments[each] = now_;
  if (model_.ecore.object != no_id) moments[model_.ecore.object] = now_;
}

void Editor::prepare_for(const Footprint& footprint) {
  if (removals_.empty()) return;
  const auto is_stale = [&](FeatureId feature) { return removals_.concern(feature); };
  if (footprint.is_unknown || std::ranges::any_of(footprint.features, is_stale)) removals_.sweep(objects());
}

bool Editor::has_changed(const Footprint& footprint, Moment since) const {
  const auto any_later = [since](const std::vector<std::uint32_t>& ids, const std::vector<Moment>& moments) {
    return std::ranges::any_of(ids, [&](std::uint32_t id) { return moments[id] > since; });
  };
  return now_ > since && (footprint.is_unknown || any_later(footprint.features, changed_) ||
                          any_later(footprint.listed, created_) || any_later(footprint.reached, destroyed_));
}

void Editor::require_instance(ObjectId object, const Span& span) const {
  if (object >= model_.first_instance) return;
  type_error(span, model::quote(name_of(model_, object)) + " belongs to a metamodel, and cannot be changed");
}

ObjectId Editor::create(model::ClassifierId type, const std::vector<ObjectId>& ends) {
  const std::vector<FeatureId>& features = metamodel_.ends_of(type);
  model::LinkEnds link = {ends};
  for (const FeatureId end : features)
    link.qualifiers.resize(link.qualifiers.size() + metamodel_.features[end].qualifiers.size());
  const ObjectId object = objects().create(type, document_, 0);
  if (!ends.empty()) model::connect(objects(), object, link);
  for (const FeatureId end : features) note(end);
  note_class(created_, object);
  return object;
}

void Editor::settle_link(ObjectId link, const Span& span) {
  if (objects().object(link).is_destroyed) return;
  const model::ClassifierId type = objects().object(link).type;
  const std::vector<FeatureId>& ends = metamodel_.ends_of(type);
  model::LinkEnds joined;
  for (const FeatureId end : ends) {
    joined.objects.push_back(objects().value(link, end).id());
    for (const FeatureId each : metamodel_.features[end].qualifiers)
      joined.qualifiers.push_back(objects().value(link, each));
  }
  if (model::find_link(objects(), type, joined) != link)
    type_error(span, metamodel_.classifiers[type].name + " already links these objects");
  if (ends.size() != 2 || !joined.qualifiers.empty()) return;
  for (const std::size_t near : {0, 1}) {
    if (metamodel_.features[ends[1 - near]].end_multiplicity.is_many()) continue;
    const std::span<const Value> held =
        objects().values(joined.objects[near], metamodel_.features[ends[near]].opposite);
    for (const Value other : std::vector(held.begin(), held.end())) {
      if (other.id() != link) destroy(other.id(), span);
    }
  }
}

void Editor::assign(ObjectId object, FeatureId feature, Value value, const Span& span) {
  require_instance(object, span);
  const Feature& declared = metamodel_.features[feature];
  std::vector<Value> values;
  if (declared.holds_list && value.tag() == Value::Tag::Composite)
    values = objects().composite_of(value).items;
  if (declared.kind != Feature::Kind::Attribute) {
    // Only the metamodel's `init` assigns a reference.
    if (value.is_object()) values.push_back(value);
    for (const Value each : values) {
      if (each.is_object()) link(object, feature, each.id(), span);
    }
    return;
  }
  if (declared.holds_list) {
    std::erase(values, Value());
    for (Value& each : values) each = fitted(objects(), each, feature, span);
    model::set_values(objects(), object, feature, values);
  } else {
    const Value fitting = fitted(objects(), value, feature, span);
    index_.before_change(object, feature);
    model::set_value(objects(), object, feature, fitting);
    index_.after_change(object, feature);
  }
  if (declared.is_unsettable && value.is_null()) {
    model_.residue.stated.erase({object, feature});
  } else if (declared.is_unsettable) {
    model_.residue.stated.emplace(object, feature);
  }
  // No result can have read an object that is only now being made.
  if (object < first_new_) note(feature);
}

bool Editor::is_linked(ObjectId from, FeatureId role, ObjectId to) {
  constexpr std::size_t long_list = 256;
  const bool wants_index =
      metamodel_.features[role].is_one_way() && objects().values(from, role).size() > long_list;
  return wants_index ? index_.lists(from, role, to) : model::refers_to(objects(), from, role, to);
}

void Editor::link(ObjectId from, FeatureId role, ObjectId to, const Span& span) {
  const Feature& declared = metamodel_.features[role];
  if (declared.kind == Feature::Kind::Container) return link(to, declared.opposite, from, span);
  require_instance(from, span);
  if (!declared.is_one_way()) require_instance(to, span);
  if ((declared.type.unique || !declared.is_one_way()) && is_linked(from, role, to)) return;
  if (declared.kind == Feature::Kind::Role) return link_by_role(from, declared, to, span);
  if (model::would_contain_itself(objects(), from, role, to))
    type_error(span, "this would make an object contain itself");
  if (declared.is_containment) note(objects().object(to).containment);
  index_.before_change(from, role);
  model::add_value(objects(), from, role, Value::object(to));
  index_.after_change(from, role, Value::object(to));
  note(role);
}

void Editor::link_by_role(ObjectId from, const Feature& role, ObjectId to, const Span& span) {
  const FeatureId own_end = metamodel_.features[role.links].opposite;
  const model::ClassifierId association = metamodel_.features[own_end].owner;
  const bool is_forwards = metamodel_.ends_of(association)[0] == own_end;
  settle_link(create(association, is_forwards ? std::vector{from, to} : std::vector{to, from}), span);
}

void Editor::unlink(ObjectId from, FeatureId role, ObjectId to, const Span& span) {
  require_instance(from, span);
  const Feature& declared = metamodel_.features[role];
  if (declared.kind != Feature::Kind::Role) {
    index_.before_change(from, role, Value::object(to));
    model::remove_value(objects(), from, role, Value::object(to));
    index_.after_change(from, role);
    return note(role);
  }
  // The link may be one of an association that redefines this one.
  for (const FeatureId special : declared.includes) {
    const Feature& other = metamodel_.features[special];
    if (objects().is_kind_of(from, other.owner) && objects().is_kind_of(to, other.type.classifier))
      unlink(from, special, to, span);
  }
  const FeatureId own_end = metamodel_.features[declared.links].opposite;
  const std::span<const Value> here = objects().values(from, declared.links);
  const std::span<const Value> there = objects().values(to, metamodel_.features[declared.end].opposite);
  for (const Value link : here.size() < there.size() ? here : there) {
    if (objects().value(link.id(), own_end) == Value::object(from) &&
        objects().value(link.id(), declared.end) == Value::object(to))
      return destroy(link.id(), span);
  }
}

void Editor::destroy(ObjectId object, const Span& span) {
  require_instance(object, span);
  for (const ObjectId part : model::parts_of(objects(), object)) {
    note_class(destroyed_, part);
    model::destroy(objects(), part, removals_);
  }
}

void Editor::finish() {
  removals_.sweep(objects());
  for (model::Document& document : model_.documents) {
    if (document.kind == model::Document::Kind::Instances) document.roots.clear();
  }
  for (ObjectId id = model_.first_instance; id < objects().size(); ++id) {
    const model::Object& object = objects().object(id);
    model::Document& document = model_.documents[object.document];
    const bool is_root =
        object.container == no_id || objects().object(object.container).document != object.document;
    if (is_root && !object.is_destroyed && document.kind == model::Document::Kind::Instances)
      document.roots.push_back(id);
  }
}

}  // namespace lazuli::mola
