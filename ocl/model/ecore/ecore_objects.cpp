#include "ocl/model/ecore/ecore_objects.h"

#include <algorithm>

#include "ocl/model/editing.h"

namespace lazuli::model {

ClassifierId EcoreObjects::classifier(std::string_view name) const {
  return model_.metamodel.find_classifier(model_.ecore.package, name);
}

bool EcoreObjects::is_a(ObjectId id, std::string_view class_name) const {
  return model_.objects.is_kind_of(id, classifier(class_name));
}

// A user's subclass of an Ecore class may hide a feature with its own, so the search starts at the top.
FeatureId EcoreObjects::feature(ObjectId id, std::string_view name) const {
  const Metamodel& metamodel = model_.metamodel;
  for (ClassifierId ancestor : model_.objects.class_of(id).ancestors) {
    if (metamodel.classifiers[ancestor].package != model_.ecore.package) continue;
    for (FeatureId candidate : metamodel.classifiers[ancestor].features) {
      if (metamodel.features[candidate].name == name) return candidate;
    }
  }
  return no_id;
}

Value EcoreObjects::value(ObjectId id, std::string_view name) const {
  return model_.objects.value(id, feature(id, name));
}

std::string EcoreObjects::text(ObjectId id, std::string_view name) const {
  const Value held = value(id, name);
  return held.is_null() ? "" : std::string(model_.objects.text_of(held));
}

ObjectId EcoreObjects::object(ObjectId id, std::string_view name) const {
  const Value held = value(id, name);
  return held.is_object() ? held.id() : no_id;
}

std::vector<ObjectId> EcoreObjects::list(ObjectId id, std::string_view name) const {
  std::vector<ObjectId> objects;
  for (Value held : model_.objects.values(id, feature(id, name))) objects.push_back(held.id());
  return objects;
}

void EcoreObjects::add(ObjectId id, std::string_view name, Value value) {
  add_value(model_.objects, id, feature(id, name), value);
}

ObjectId EcoreObjects::create(std::string_view class_name, std::string_view name, DocumentId document) {
  const ObjectId id = model_.objects.create(classifier(class_name), document, 0);
  add(id, "name", model_.objects.string(name));
  return id;
}

// A type parameter stands for its first bound. Bounds that go round in a circle bound nothing.
ObjectId EcoreObjects::erasure(ObjectId generic_type, bool is_reference) const {
  constexpr int longest_chain = 100;
  for (int step = 0; generic_type != no_id && step < longest_chain; ++step) {
    if (const ObjectId named = object(generic_type, "eClassifier"); named != no_id) return named;
    const ObjectId parameter = object(generic_type, "eTypeParameter");
    generic_type = parameter != no_id ? object(parameter, "eBounds") : object(generic_type, "eUpperBound");
  }
  return model_.metamodel.classifiers[classifier(is_reference ? "EObject" : "EJavaObject")].definition;
}

void EcoreObjects::add_erasures(ObjectId id, std::string_view generic, std::string_view erased) {
  const ClassifierId wanted = model_.metamodel.features[feature(id, erased)].type.classifier;
  for (ObjectId generic_type : list(id, generic)) {
    const ObjectId type = erasure(generic_type, is_a(id, "EReference"));
    if (model_.objects.is_kind_of(type, wanted) && std::ranges::count(list(id, erased), type) == 0) {
      add(id, erased, Value::object(type));
    }
  }
}

void EcoreObjects::default_to(ObjectId id, std::string_view name, std::string_view text) {
  if (!text.empty() && value(id, name).is_null()) add(id, name, model_.objects.string(text));
}

void EcoreObjects::complete(ObjectId first) {
  const ClassifierId generic_type = classifier("EGenericType");
  for (ObjectId id = first; id < model_.objects.size(); ++id) {
    if (model_.objects.is_kind_of(id, generic_type)) add(id, "eRawType", Value::object(erasure(id, false)));
    if (!model_.objects.is_kind_of(id, model_.ecore.model_element)) continue;
    if (is_a(id, "ETypedElement")) add_erasures(id, "eGenericType", "eType");
    if (is_a(id, "EOperation")) add_erasures(id, "eGenericExceptions", "eExceptions");
    if (is_a(id, "EClass")) add_erasures(id, "eGenericSuperTypes", "eSuperTypes");
    if (is_a(id, "EEnumLiteral")) default_to(id, "literal", text(id, "name"));
    if (!is_a(id, "EClassifier")) continue;
    const std::string type_name = text(id, "instanceTypeName");
    default_to(id, "instanceTypeName", text(id, "instanceClassName"));
    default_to(id, "instanceClassName", type_name.substr(0, type_name.find('<')));
  }
}

}  // namespace lazuli::model
