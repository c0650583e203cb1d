#include "ocl/convert/use_objects.h"

#include <set>

#include "ocl/model/places.h"
#include "ocl/model/text.h"
#include "ocl/model/xmi/opposites.h"

namespace lazuli::ocl {

using namespace model;

namespace {

class ObjectConverter {
 public:
  ObjectConverter(const Model& source, BuiltEcore& built, Diagnostics& diagnostics)
      : source_(source),
        metamodel_(source.metamodel),
        built_(built),
        target_(built.model->objects),
        diagnostics_(diagnostics),
        places_(source),
        twins_(source.objects.size(), no_id) {}

  void convert() {
    const ObjectId first = target_.size();
    for (ObjectId id = 0; id < twins_.size(); ++id) make_twin(id);
    for (ObjectId id = 0; id < twins_.size(); ++id) {
      if (twins_[id] == no_id) continue;
      for (const FeatureId feature : source_.objects.class_of(id).slots) {
        if (twins_[id] != id) {
          copy_feature(id, feature);
        } else if (metamodel_.features[feature].kind == Feature::Kind::Reference) {
          redirect(id, feature);
        }
      }
    }
    // The object of an association class is also a link of its superclasses.
    fill_opposites(target_, first);
  }

 private:
  void make_twin(ObjectId id) {
    const Object& object = source_.objects.object(id);
    if (object.is_destroyed) return;
    if (!is_from_use(metamodel_, object.type)) {
      twins_[id] = id;
      return;
    }
    target_.edit(id).is_destroyed = true;
    if (built_.classifiers[object.type] == no_id) return;
    twins_[id] = target_.create(built_.classifiers[object.type], object.document, object.line);
    target_.edit(twins_[id]).name = object.name;
  }

  // An Ecore object may refer to one of USE.
  void redirect(ObjectId id, FeatureId feature) {
    for (Value& value : target_.edit_values(id, feature)) {
      if (twins_[value.id()] != no_id) value = Value::object(twins_[value.id()]);
    }
  }

  void report(Severity severity, ObjectId id, FeatureId feature, const std::string& message) {
    if (!reported_.emplace(feature, severity).second) return;
    const std::string name =
        source_.objects.object(id).name.is_null() && !source_.objects.class_of(id).is_plain_association
            ? "an object of class " + source_.objects.class_of(id).name
            : model::quote(name_of(source_, id));
    diagnostics_.add({severity, source_.objects.object(id).line == 0 ? Span() : places_.of_object(id),
                      (severity == Severity::Error ? "cannot write " : "in ") + name + ": " + message});
  }

  Value twin_of(Value value) const {
    if (value.is_object()) return twins_[value.id()] == no_id ? Value() : Value::object(twins_[value.id()]);
    if (value.tag() != Value::Tag::Literal) return value;
    const ClassifierId old_type = metamodel_.literals[value.id()].enumeration;
    if (built_.classifiers[old_type] == no_id) return value;
    const Classifier& type = target_.metamodel().classifiers[built_.classifiers[old_type]];
    return Value::literal(type.literals[value.id() - metamodel_.classifiers[old_type].literals.front()]);
  }

  void copy_feature(ObjectId id, FeatureId feature) {
    const Feature& declared = metamodel_.features[feature];
    if (declared.derivation.file) return;
    const FeatureId made = built_.features[feature];
    const Value value = source_.objects.value(id, feature);
    if (made == no_id) {
      if (declared.kind != Feature::Kind::Attribute || value.is_null()) return;
      return report(Severity::Error, id, feature,
                    metamodel_.feature_name(feature) + " has a value, and Ecore has no type for it");
    }
    // The ends of a plain association that this link's own only specialises.
    if (!target_.is_kind_of(twins_[id], target_.metamodel().features[made].owner)) return;
    if (declared.holds_list) return copy_links(id, feature, made);
    if (target_.metamodel().features[made].holds_list) return copy_collection(id, feature, made);
    target_.put(twins_[id], made, twin_of(value));
  }

  void copy_collection(ObjectId id, FeatureId feature, FeatureId made) {
    const Value value = source_.objects.value(id, feature);
    if (value.is_null()) {
      return report(
          Severity::Warning, id, feature,
          metamodel_.feature_name(feature) + " is undefined, and in Ecore becomes an empty collection");
    }
    const bool is_reference = target_.metamodel().features[made].kind == Feature::Kind::Reference;
    for (const Value item : source_.objects.composite_of(value).items) {
      if (!is_reference || !twin_of(item).is_null()) {
        target_.append(twins_[id], made, twin_of(item));
      } else if (item.is_null()) {
        report(
            Severity::Error, id, feature,
            metamodel_.feature_name(feature) + " holds null among its objects, which Ecore does not allow");
      }
    }
  }

  void copy_links(ObjectId id, FeatureId links, FeatureId made) {
    const Feature& reference = target_.metamodel().features[made];
    const std::span<const Value> held = source_.objects.values(id, links);
    if (!reference.holds_list && held.size() > 1) {
      return report(Severity::Error, id, links,
                    target_.metamodel().feature_name(made) + " holds " + counted(held.size(), "object") +
                        ", and in Ecore a reference with an upper bound of 1 has room for one");
    }
    // The whole's containment gives the part its container.
    if (reference.kind == Feature::Kind::Container) return;
    const ClassifierId association = metamodel_.features[links].type.classifier;
    const std::vector<FeatureId>& ends = metamodel_.classifiers[association].ends;
    const FeatureId far_end = ends[ends[0] == metamodel_.features[links].opposite ? 1 : 0];
    for (const Value link : held) {
      const Value other = twin_of(
          built_.classifiers[association] != no_id ? link : source_.objects.value(link.id(), far_end));
      if (reference.holds_list) {
        target_.append(twins_[id], made, other);
      } else {
        target_.put(twins_[id], made, other);
      }
      if (!reference.is_containment) continue;
      target_.edit(other.id()).container = twins_[id];
      target_.edit(other.id()).containment = made;
    }
  }

  const Model& source_;
  const Metamodel& metamodel_;
  const BuiltEcore& built_;
  ObjectStore& target_;
  Diagnostics& diagnostics_;
  Places places_;
  std::vector<ObjectId> twins_;  // For each object of the source, or no_id.
  std::set<std::pair<FeatureId, Severity>> reported_;
};

}  // namespace

void convert_objects(const Model& source, BuiltEcore& built, Diagnostics& diagnostics) {
  ObjectConverter(source, built, diagnostics).convert();
}

}  // namespace lazuli::ocl
