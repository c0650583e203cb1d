#include "ocl/model/ecore/translator.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

#include "ocl/model/ecore/annotations.h"
#include "ocl/model/ecore/built_in.h"
#include "ocl/model/ecore/ecore_objects.h"
#include "ocl/model/text.h"
#include "ocl/model/xmi/uri.h"
#include "ocl/model/xmi/value_text.h"

namespace lazuli::model {
namespace {

// Metamodels made by ATL and from UML name their primitive types and give them no Java class.
std::string java_class_named_like(const std::string& name) {
  if (name == "Integer" || name == "UnlimitedNatural") return "java.math.BigInteger";
  return name == "Real" ? "java.lang.Double" : name;
}

class Translator {
 public:
  Translator(Model& model, Faults& faults)
      : model_(model), metamodel_(model.metamodel), faults_(faults), ecore_(model) {}

  void translate(DocumentId first) {
    const auto first_class = static_cast<ClassifierId>(metamodel_.classifiers.size());
    for (ClassifierId id = 0; id < first_class; ++id)
      classifiers_[metamodel_.classifiers[id].definition] = id;
    for (const Document& document : std::span(model_.documents).subspan(first)) {
      if (document.kind == Document::Kind::Metamodel) add_packages(document);
    }
    for (ClassifierId id = first_class; id < metamodel_.classifiers.size(); ++id) {
      if (metamodel_.classifiers[id].is_class()) fill_class(id);
    }
    faults_.stop_if_any();
    for (auto [definition, id] : references_) mark_container(definition, id);
    if (const ClassifierId circular = metamodel_.lay_out(); circular != no_id) {
      fail(metamodel_.classifiers[circular].definition,
           "the class " + metamodel_.classifiers[circular].name + " inherits from itself");
    }
    faults_.stop_if_any();
    for (auto [definition, id] : references_) connect_reference(definition, id);
    faults_.stop_if_any();
  }

 private:
  void fail(ObjectId at, std::string message) {
    faults_.error(faults_.places.of_object(at), std::move(message));
  }
  void warn(ObjectId at, std::string message) {
    faults_.warning(faults_.places.of_object(at), std::move(message));
  }

  void add_packages(const Document& document) {
    std::vector<std::pair<ObjectId, PackageId>> waiting;
    for (ObjectId root : document.roots) {
      if (ecore_.is_a(root, "EPackage")) waiting.emplace_back(root, no_id);
    }
    if (waiting.empty()) {
      faults_.error(span_over(document.path, ""), "there is no EPackage in this file, as a metamodel needs");
    }
    for (std::size_t next = 0; next < waiting.size(); ++next) {
      const auto [definition, parent] = waiting[next];
      if (stands_for_built_in(definition)) continue;
      const auto package = static_cast<PackageId>(metamodel_.packages.size());
      metamodel_.packages.push_back({ecore_.text(definition, "name"), ecore_.text(definition, "nsURI"),
                                     ecore_.text(definition, "nsPrefix"), parent,
                                     model_.objects.object(definition).document});
      for (ObjectId classifier : ecore_.list(definition, "eClassifiers")) add_classifier(classifier, package);
      for (ObjectId nested : ecore_.list(definition, "eSubpackages")) {
        if (model_.objects.object(nested).container == definition) waiting.emplace_back(nested, package);
      }
    }
  }

  // Ecore.ecore itself may be given, and then means what is built in.
  bool stands_for_built_in(ObjectId definition) {
    const std::string uri = ecore_.text(definition, "nsURI");
    for (PackageId id = 0; id < metamodel_.packages.size(); ++id) {
      if (!metamodel_.packages[id].built_in || metamodel_.packages[id].uri != uri) continue;
      for (ObjectId classifier : ecore_.list(definition, "eClassifiers")) {
        const ClassifierId same = metamodel_.find_classifier(id, ecore_.text(classifier, "name"));
        if (same != no_id) classifiers_[classifier] = same;
      }
      return true;
    }
    return false;
  }

  void add_classifier(ObjectId definition, PackageId package) {
    Classifier added = {
        .name = ecore_.text(definition, "name"), .package = package, .definition = definition};
    if (added.name.empty()) fail(definition, "this classifier has no name");
    if (ecore_.is_a(definition, "EClass")) {
      added.is_abstract = ecore_.flag(definition, "abstract") || ecore_.flag(definition, "interface");
    } else if (ecore_.is_a(definition, "EEnum")) {
      added.kind = Classifier::Kind::Enumeration;
    } else {
      added.kind = Classifier::Kind::Primitive;
      std::string java_class = ecore_.text(definition, "instanceClassName");
      if (java_class.empty()) java_class = ecore_.text(definition, "instanceTypeName");
      represent_as(added, java_class.empty() ? java_class_named_like(added.name) : java_class);
    }
    const ClassifierId id = classifiers_[definition] = metamodel_.add(std::move(added));
    if (metamodel_.classifiers[id].kind != Classifier::Kind::Enumeration) return;
    for (ObjectId literal : ecore_.list(definition, "eLiterals")) {
      metamodel_.add(Literal{ecore_.text(literal, "name"), ecore_.text(literal, "literal"), id});
    }
  }

  ClassifierId classifier_of(ObjectId definition, ObjectId used_by) {
    if (definition == no_id) return no_id;
    if (auto found = classifiers_.find(definition); found != classifiers_.end()) return found->second;
    fail(used_by, "the type " + quote(ecore_.text(definition, "name")) + " is in no package");
    throw LoadAbandoned();
  }

  TypeUse type_of(ObjectId element) {
    const std::int64_t upper = ecore_.value(element, "upperBound").integer_value();
    return {.classifier = classifier_of(ecore_.object(element, "eType"), element),
            .many = upper > 1 || upper < 0,
            .ordered = ecore_.flag(element, "ordered"),
            .unique = ecore_.flag(element, "unique")};
  }

  void fill_class(ClassifierId id) {
    const ObjectId definition = metamodel_.classifiers[id].definition;
    std::vector<ClassifierId>& supertypes = metamodel_.classifiers[id].supertypes;
    for (ObjectId supertype : ecore_.list(definition, "eSuperTypes")) {
      supertypes.push_back(classifier_of(supertype, definition));
    }
    if (supertypes.empty()) supertypes.push_back(model_.ecore.object);
    for (ObjectId feature : ecore_.list(definition, "eStructuralFeatures")) add_feature(feature, id);
    for (ObjectId operation : ecore_.list(definition, "eOperations")) add_operation(operation, id);
    read_class_annotations(model_, definition, id);
  }

  void add_feature(ObjectId definition, ClassifierId owner) {
    Feature feature = {.name = ecore_.text(definition, "name"), .owner = owner, .type = type_of(definition)};
    const bool is_reference = ecore_.is_a(definition, "EReference");
    if (feature.name.empty()) return fail(definition, "this feature has no name");
    if (feature.type.classifier == no_id) {
      warn(definition, "the feature " + quote(feature.name) + " has no type; any value will do for it");
      feature.type.classifier = ecore_.classifier(is_reference ? "EObject" : "EJavaObject");
    }
    if (metamodel_.classifiers[feature.type.classifier].is_class() != is_reference) {
      return fail(definition, is_reference
                                  ? "the type of a reference must be a class"
                                  : "the type of an attribute cannot be a class; make it a reference");
    }
    const auto upper = static_cast<int>(ecore_.value(definition, "upperBound").integer_value());
    feature.multiplicity =
        Multiplicity::between(static_cast<int>(ecore_.value(definition, "lowerBound").integer_value()),
                              upper < 0 ? unbounded : upper);
    feature.holds_list = feature.type.many;
    feature.is_transient = ecore_.flag(definition, "transient") || ecore_.flag(definition, "derived");
    feature.is_unsettable = ecore_.flag(definition, "unsettable");
    if (is_reference) {
      feature.kind = Feature::Kind::Reference;
      feature.is_containment = ecore_.flag(definition, "containment");
    } else if (!feature.holds_list) {
      feature.is_identifier = ecore_.flag(definition, "iD");
      feature.initial = default_of(definition, feature.type.classifier);
    }
    read_feature_annotations(model_, definition, feature);
    const FeatureId id = features_[definition] = metamodel_.add(std::move(feature));
    if (is_reference) references_.emplace_back(definition, id);
  }

  Value default_of(ObjectId attribute, ClassifierId type) {
    if (metamodel_.classifiers[type].needs_java) return {};  // As in EMF without generated code.
    if (!ecore_.value(attribute, "defaultValueLiteral").is_null()) {
      const std::string text = ecore_.text(attribute, "defaultValueLiteral");
      if (const std::optional<Value> value = parse_value(model_.objects, type, text)) return *value;
      // Editors leave an empty default behind, and EMF passes over any that it cannot read.
      if (!text.empty()) {
        warn(attribute, "the default " + quote(text) + " is not " + describe_expected(metamodel_, type) +
                            ", and is ignored");
      }
    }
    const Classifier& classifier = metamodel_.classifiers[type];
    if (!classifier.literals.empty()) return Value::literal(classifier.literals.front());
    return classifier.never_unset ? parse_value(model_.objects, type, "0").value_or(Value()) : Value();
  }

  void add_operation(ObjectId definition, ClassifierId owner) {
    Operation operation = {
        .name = ecore_.text(definition, "name"), .owner = owner, .result = type_of(definition)};
    for (ObjectId parameter : ecore_.list(definition, "eParameters")) {
      TypeUse type = type_of(parameter);
      if (!type.is_given()) type.classifier = ecore_.classifier("EJavaObject");
      operation.parameters.push_back({ecore_.text(parameter, "name"), std::move(type)});
    }
    read_operation_annotations(model_, definition, operation);
    metamodel_.add(std::move(operation));
  }

  FeatureId feature_of(ObjectId definition) const {
    auto found = features_.find(definition);
    return found == features_.end() ? no_id : found->second;
  }

  void mark_container(ObjectId definition, FeatureId id) {
    const FeatureId opposite = feature_of(ecore_.object(definition, "eOpposite"));
    Feature& feature = metamodel_.features[id];
    if (opposite == no_id || !metamodel_.features[opposite].is_containment) return;
    if (feature.is_containment)
      return fail(definition, "a containment's opposite cannot be a containment too");
    feature.kind = Feature::Kind::Container;
    feature.opposite = opposite;
    feature.holds_list = false;
  }

  void connect_reference(ObjectId definition, FeatureId id) {
    Feature& feature = metamodel_.features[id];
    for (ObjectId key : ecore_.list(definition, "eKeys")) {
      const FeatureId attribute = feature_of(key);
      if (attribute != no_id &&
          metamodel_.conforms(feature.type.classifier, metamodel_.features[attribute].owner)) {
        feature.keys.push_back(attribute);
      } else {
        warn(definition, "the key " + quote(ecore_.text(key, "name")) + " is not an attribute of this type");
      }
    }
    const FeatureId opposite = feature_of(ecore_.object(definition, "eOpposite"));
    if (opposite == no_id) return;
    const Feature& other = metamodel_.features[opposite];
    const bool is_mutual = other.kind != Feature::Kind::Container || other.opposite == id;
    if (is_mutual && metamodel_.conforms(feature.type.classifier, other.owner)) {
      feature.opposite = opposite;
      return;
    }
    const std::string message = metamodel_.feature_name(opposite) + " cannot be the opposite of " +
                                metamodel_.feature_name(id) + ", since it does not lead back";
    if (feature.kind == Feature::Kind::Container) return fail(definition, message);
    warn(definition, message + "; it is ignored");
  }

  Model& model_;
  Metamodel& metamodel_;
  Faults& faults_;
  EcoreObjects ecore_;
  absl::flat_hash_map<ObjectId, ClassifierId> classifiers_;
  absl::flat_hash_map<ObjectId, FeatureId> features_;
  std::vector<std::pair<ObjectId, FeatureId>> references_;
};

}  // namespace

void translate_ecore(Model& model, Faults& faults, DocumentId first) {
  Translator(model, faults).translate(first);
}

}  // namespace lazuli::model
