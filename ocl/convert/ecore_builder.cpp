#include "ocl/convert/ecore_builder.h"

#include <absl/strings/str_join.h>

#include <algorithm>

#include "ocl/model/ecore/built_in.h"
#include "ocl/model/ecore/ecore_objects.h"
#include "ocl/model/ecore/translator.h"
#include "ocl/model/xmi/uri.h"

namespace lazuli::ocl {

using model::Classifier;
using model::ClassifierId;
using model::FeatureId;
using model::no_id;
using model::ObjectId;
using model::Value;

namespace {

constexpr const char* ocl_source = "http://www.eclipse.org/emf/2002/Ecore/OCL/Pivot";

using Details = std::vector<std::pair<std::string, std::string>>;

void retire_use_classes(model::Metamodel& metamodel) {
  for (ClassifierId id = 0; id < metamodel.classifiers.size(); ++id) {
    if (is_from_use(metamodel, id)) metamodel.classifiers[id].name = "'" + std::to_string(id);
  }
  for (model::Feature& feature : metamodel.features) {
    if (!is_from_use(metamodel, feature.owner)) continue;
    feature.derivation = feature.end_derivation = {};
    feature.special_derivations.clear();
    feature.includes.clear();
  }
  for (model::Operation& operation : metamodel.operations) {
    if (is_from_use(metamodel, operation.owner)) operation = {.name = "'", .owner = operation.owner};
  }
  metamodel.invariants.clear();
}

std::unique_ptr<model::Model> copy_of(const model::Model& source) {
  auto copy = std::make_unique<model::Model>();
  copy->metamodel = source.metamodel;
  copy->objects = model::ObjectStore(source.objects, copy->metamodel);
  copy->documents = source.documents;
  copy->ecore = source.ecore;
  copy->residue = source.residue;
  retire_use_classes(copy->metamodel);
  if (copy->ecore.package == no_id) model::add_built_in_packages(*copy);
  return copy;
}

class EcoreBuilder {
 public:
  EcoreBuilder(const model::Metamodel& source, const EcorePlan& plan, model::Model& target,
               const std::string& path)
      : source_(source),
        plan_(plan),
        target_(target),
        ecore_(target),
        document_(target.add_document(model::Document::Kind::Metamodel, path)) {}

  void build(BuiltEcore& built, Diagnostics& diagnostics) {
    for (model::PackageId id = 0; id < source_.packages.size(); ++id) {
      if (source_.packages[id].is_use_model) add_package(id);
    }
    for (const auto& [id, name] : plan_.classifiers) fill_classifier(id);
    for (const auto& [id, feature] : plan_.features) add_feature(id, feature);
    for (const auto& [id, feature] : plan_.features) {
      if (feature.opposite != no_id) link(features_[id], "eOpposite", features_.at(feature.opposite));
    }
    for (const EcorePlan::Operation& operation : plan_.operations) add_operation(operation);
    model::Faults faults(target_, diagnostics);
    model::translate_ecore(target_, faults, document_);
    find_results(built);
  }

 private:
  void set(ObjectId id, std::string_view feature, std::string_view text) {
    ecore_.add(id, feature, target_.objects.string(text));
  }
  void flag(ObjectId id, std::string_view feature, bool truth = true) {
    ecore_.add(id, feature, Value::boolean(truth));
  }
  void link(ObjectId id, std::string_view feature, ObjectId other) {
    ecore_.add(id, feature, Value::object(other));
  }

  ObjectId add(ObjectId parent, std::string_view containment, std::string_view type) {
    const ObjectId id = target_.objects.create(ecore_.classifier(type), document_, 0);
    link(parent, containment, id);
    return id;
  }
  ObjectId add(ObjectId parent, std::string_view containment, std::string_view type, std::string_view name) {
    const ObjectId id = add(parent, containment, type);
    set(id, "name", name);
    return id;
  }

  void annotate(ObjectId element, std::string_view source, Details details) {
    std::erase_if(details, [](const auto& detail) { return detail.second.empty(); });
    if (details.empty()) return;
    const ObjectId annotation = add(element, "eAnnotations", "EAnnotation");
    set(annotation, "source", source);
    for (const auto& [key, text] : details) {
      const ObjectId entry = add(annotation, "details", "EStringToStringMapEntry");
      set(entry, "key", key);
      set(entry, "value", text);
    }
  }

  void add_package(model::PackageId id) {
    const std::string& name = source_.packages[id].name;
    const ObjectId package = ecore_.create("EPackage", name, document_);
    std::vector<std::string>& uris = target_.documents[document_].namespaces;
    std::string uri = use_uri_prefix + name;
    if (std::ranges::count(uris, uri) > 0) uri += ":" + std::to_string(uris.size() + 1);
    set(package, "nsURI", uris.emplace_back(uri));
    set(package, "nsPrefix", name);
    annotate(package, model::ecore_uri,
             {{"invocationDelegates", ocl_source},
              {"settingDelegates", ocl_source},
              {"validationDelegates", ocl_source}});
    target_.documents[document_].roots.push_back(package);
    for (const auto& [each, its_name] : plan_.classifiers) {
      const Classifier& classifier = source_.classifiers[each];
      if (classifier.package != id) continue;
      const bool is_enumeration = classifier.kind == Classifier::Kind::Enumeration;
      classifiers_[each] = add(package, "eClassifiers", is_enumeration ? "EEnum" : "EClass", its_name);
    }
  }

  void fill_classifier(ClassifierId id) {
    const Classifier& classifier = source_.classifiers[id];
    const ObjectId made = classifiers_[id];
    std::int64_t number = 0;
    for (const model::LiteralId literal : classifier.literals) {
      const ObjectId each = add(made, "eLiterals", "EEnumLiteral", source_.literals[literal].name);
      set(each, "literal", source_.literals[literal].name);
      ecore_.add(each, "value", Value::integer(number++));
    }
    if (classifier.is_abstract) flag(made, "abstract");
    for (const ClassifierId supertype : classifier.supertypes) {
      if (!source_.classifiers[supertype].is_plain_association)
        link(made, "eSuperTypes", classifiers_.at(supertype));
    }
    std::vector<std::string> names;
    Details details;
    for (const EcorePlan::Constraint& invariant : plan_.invariants) {
      if (invariant.context != id) continue;
      details.emplace_back(names.emplace_back(invariant.name), invariant.body);
      details.emplace_back(invariant.name + "$message", invariant.message);
    }
    annotate(made, model::ecore_uri, {{"constraints", absl::StrJoin(names, " ")}});
    annotate(made, ocl_source, details);
  }

  void set_type(ObjectId element, const EcorePlan::Type& type) {
    const std::vector<Classifier>& known = target_.metamodel.classifiers;
    if (!type.built_in.empty()) {
      link(element, "eType", known[ecore_.classifier(type.built_in)].definition);
    } else if (type.classifier != no_id) {
      const auto made = classifiers_.find(type.classifier);
      link(element, "eType", made != classifiers_.end() ? made->second : known[type.classifier].definition);
    }
    if (!type.many) return;
    ecore_.add(element, "upperBound", Value::integer(model::unbounded));
    flag(element, "ordered", type.ordered);
    flag(element, "unique", type.unique);
  }

  void add_feature(FeatureId id, const EcorePlan::Feature& feature) {
    const bool is_reference =
        feature.type.classifier != no_id &&
        source_.classifiers[feature.type.classifier].kind != Classifier::Kind::Enumeration;
    const ObjectId made = features_[id] =
        add(classifiers_.at(source_.features[id].owner), "eStructuralFeatures",
            is_reference ? "EReference" : "EAttribute", feature.name);
    set_type(made, feature.type);
    ecore_.add(made, "lowerBound", Value::integer(feature.lower));
    ecore_.add(made, "upperBound", Value::integer(feature.upper));
    if (feature.is_containment) flag(made, "containment");
    if (feature.is_derived) {
      for (const char* each : {"derived", "transient", "volatile"}) flag(made, each);
      flag(made, "changeable", false);
    }
    annotate(made, ocl_source, {{"derivation", feature.derivation}, {"initial", feature.initial}});
    make_way_for_operations(made, feature.name);
  }

  // Ecore refuses an operation that its code generator would also make for a feature.
  void make_way_for_operations(ObjectId feature, const std::string& name) {
    const auto is_taken = [&](const char* verb) {
      return std::ranges::count(plan_.operations, verb + capitalised(name), &EcorePlan::Operation::name) > 0;
    };
    annotate(feature, "http://www.eclipse.org/emf/2002/GenModel",
             {{"suppressedGetVisibility", is_taken("get") || is_taken("is") ? "true" : ""},
              {"suppressedSetVisibility", is_taken("set") ? "true" : ""}});
  }

  void add_operation(const EcorePlan::Operation& operation) {
    const ObjectId made = add(classifiers_.at(operation.owner), "eOperations", "EOperation", operation.name);
    set_type(made, operation.result);
    for (const auto& [name, type] : operation.parameters)
      set_type(add(made, "eParameters", "EParameter", name), type);
    Details details = {{"body", operation.body}};
    for (const auto& each : operation.preconditions) details.emplace_back("pre_" + each.name, each.body);
    for (const auto& each : operation.postconditions) details.emplace_back("post_" + each.name, each.body);
    annotate(made, ocl_source, details);
  }

  void find_results(BuiltEcore& built) const {
    const model::Metamodel& metamodel = target_.metamodel;
    built.classifiers.assign(source_.classifiers.size(), no_id);
    for (const auto& [id, definition] : classifiers_) {
      built.classifiers[id] = std::ranges::find(metamodel.classifiers, definition, &Classifier::definition) -
                              metamodel.classifiers.begin();
    }
    built.features.assign(source_.features.size(), no_id);
    for (const auto& [id, feature] : plan_.features)
      built.features[id] =
          metamodel.find_feature(built.classifiers[source_.features[id].owner], feature.name);
    std::map<ClassifierId, std::size_t> counts;
    for (const EcorePlan::Operation& each : plan_.operations)
      built.operations.push_back(
          metamodel.classifiers[built.classifiers[each.owner]].operations[counts[each.owner]++]);
  }

  const model::Metamodel& source_;
  const EcorePlan& plan_;
  model::Model& target_;
  model::EcoreObjects ecore_;
  model::DocumentId document_;
  std::map<ClassifierId, ObjectId> classifiers_;
  std::map<FeatureId, ObjectId> features_;
};

}  // namespace

BuiltEcore build_ecore(const model::Model& source, const EcorePlan& plan, const std::string& path,
                       Diagnostics& diagnostics) {
  BuiltEcore built = {copy_of(source)};
  EcoreBuilder(source.metamodel, plan, *built.model, path).build(built, diagnostics);
  return built;
}

}  // namespace lazuli::ocl
