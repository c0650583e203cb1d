#include "ocl/model/ecore/built_in.h"

#include "ocl/model/ecore/ecore_objects.h"
#include "ocl/model/ecore/ecore_tables.h"
#include "ocl/model/text.h"
#include "ocl/model/xmi/uri.h"
#include "ocl/model/xmi/value_text.h"

namespace lazuli::model {
namespace {

struct JavaClass {
  std::string_view primitive_name;
  std::string_view name;
  Primitive primitive;
  int bits = 0;
};

constexpr JavaClass java_classes[] = {
    {"boolean", "java.lang.Boolean", Primitive::Boolean},
    {"byte", "java.lang.Byte", Primitive::Integer, 8},
    {"short", "java.lang.Short", Primitive::Integer, 16},
    {"int", "java.lang.Integer", Primitive::Integer, 32},
    {"long", "java.lang.Long", Primitive::Integer, 64},
    {"float", "java.lang.Float", Primitive::Real, 32},
    {"double", "java.lang.Double", Primitive::Real, 64},
    {"char", "java.lang.Character", Primitive::Character},
    {"", "java.math.BigInteger", Primitive::Integer},
    {"", "java.math.BigDecimal", Primitive::Real},
    {"", "java.lang.Object", Primitive::Opaque},
};

Span built_in_text(std::string_view ocl) { return ocl.empty() ? Span() : span_over("built-in Ecore", ocl); }

class BuiltInPackages {
 public:
  explicit BuiltInPackages(Model& model) : model_(model), metamodel_(model.metamodel), ecore_(model) {}

  void add() {
    model_.ecore.package = add_package("ecore", ecore_uri);
    for (const EcoreClass& row : ecore_classes()) add_class(row);
    add_data_types(model_.ecore.package, ecore_data_types());
    for (const EcoreFeature& row : ecore_features()) add_feature(row);
    for (const EcoreOperation& row : ecore_operations()) add_operation(row);
    const PackageId xml = add_package("type", xml_type_uri);
    add_data_types(xml, xml_data_types());
    model_.ecore.object = ecore_.classifier("EObject");
    metamodel_.add(Classifier{.name = "AnyType", .package = xml, .supertypes = {model_.ecore.object}});
    metamodel_.lay_out();
    model_.ecore.model_element = ecore_.classifier("EModelElement");
    model_.ecore.name = metamodel_.find_feature(ecore_.classifier("ENamedElement"), "name");
    model_.ecore.source = metamodel_.find_feature(ecore_.classifier("EAnnotation"), "source");

    reflect_package(model_.ecore.package, ecore_data_types());
    reflect_package(xml, xml_data_types());
    for (const Classifier& classifier : metamodel_.classifiers) {
      if (classifier.is_class() && metamodel_.packages[classifier.package].built_in)
        reflect_class(classifier);
    }
  }

 private:
  PackageId add_package(std::string_view name, std::string_view uri) {
    const DocumentId document = model_.add_document(Document::Kind::BuiltIn, std::string(uri));
    model_.documents[document].namespaces = {std::string(uri)};
    metamodel_.packages.push_back(
        {std::string(name), std::string(uri), std::string(name), no_id, document, true});
    return static_cast<PackageId>(metamodel_.packages.size() - 1);
  }

  void add_class(const EcoreClass& row) {
    Classifier added = {
        .name = std::string(row.name), .package = model_.ecore.package, .is_abstract = row.is_abstract};
    if (!row.supertype.empty()) added.supertypes = {ecore_.classifier(row.supertype)};
    metamodel_.add(std::move(added));
  }

  void add_data_types(PackageId package, std::span<const EcoreDataType> rows) {
    for (const EcoreDataType& row : rows) {
      Classifier added = {
          .kind = Classifier::Kind::Primitive, .name = std::string(row.name), .package = package};
      represent_as(added, row.java_class);
      metamodel_.add(std::move(added));
    }
  }

  void add_feature(const EcoreFeature& row) {
    Feature feature = {.name = std::string(row.name), .owner = ecore_.classifier(row.owner)};
    feature.type.classifier = ecore_.classifier(row.type);
    feature.holds_list = row.shape == EcoreFeature::Many || row.shape == EcoreFeature::OwnsMany;
    feature.type.many = feature.type.ordered = feature.holds_list;
    feature.multiplicity = Multiplicity::between(0, feature.holds_list ? unbounded : 1);
    feature.is_containment = row.shape == EcoreFeature::OwnsOne || row.shape == EcoreFeature::OwnsMany;
    feature.derivation = built_in_text(row.derivation);
    feature.is_unsettable = row.name == "literal";  // EMF remembers one that only repeats the name.
    const Classifier& type = metamodel_.classifiers[feature.type.classifier];
    if (type.is_class()) feature.kind = Feature::Kind::Reference;
    if (type.never_unset) {
      feature.initial =
          parse_value(model_.objects, feature.type.classifier, row.detail.empty() ? "0" : row.detail)
              .value_or(Value());
    }
    if (row.shape == EcoreFeature::Container) {
      feature.kind = Feature::Kind::Container;
      for (FeatureId containment : type.features) {
        if (metamodel_.features[containment].name == row.detail) feature.opposite = containment;
      }
      metamodel_.features[feature.opposite].opposite = static_cast<FeatureId>(metamodel_.features.size());
    }
    metamodel_.add(std::move(feature));
  }

  void add_operation(const EcoreOperation& row) {
    Operation operation = {.name = std::string(row.name), .owner = ecore_.classifier(row.owner)};
    if (!row.parameter.empty()) {
      operation.parameters.push_back(
          {std::string(row.parameter), {.written = built_in_text(row.parameter_type)}});
    }
    operation.result.written = built_in_text(row.result);
    operation.body = built_in_text(row.body);
    metamodel_.add(std::move(operation));
  }

  void reflect_package(PackageId id, std::span<const EcoreDataType> data_types) {
    const Package& package = metamodel_.packages[id];
    const ObjectId root = ecore_.create("EPackage", package.name, package.document);
    model_.documents[package.document].roots = {root};
    ecore_.add(root, "nsURI", model_.objects.string(package.uri));
    ecore_.add(root, "nsPrefix", model_.objects.string(package.prefix));
    for (Classifier& classifier : metamodel_.classifiers) {
      if (classifier.package != id) continue;
      classifier.definition =
          ecore_.create(classifier.is_class() ? "EClass" : "EDataType", classifier.name, package.document);
      ecore_.add(root, "eClassifiers", Value::object(classifier.definition));
    }
    for (const EcoreDataType& row : data_types) {
      const ObjectId definition = metamodel_.classifiers[metamodel_.find_classifier(id, row.name)].definition;
      ecore_.add(definition, "instanceClassName", model_.objects.string(row.java_class));
      ecore_.add(definition, "instanceTypeName", model_.objects.string(row.java_class));
    }
  }

  void reflect_class(const Classifier& classifier) {
    auto definition_of = [&](ClassifierId id) {
      return Value::object(metamodel_.classifiers[id].definition);
    };
    ecore_.add(classifier.definition, "abstract", Value::boolean(classifier.is_abstract));
    for (ClassifierId supertype : classifier.supertypes) {
      if (supertype != model_.ecore.object)
        ecore_.add(classifier.definition, "eSuperTypes", definition_of(supertype));
    }
    for (FeatureId id : classifier.features) {
      const Feature& feature = metamodel_.features[id];
      const bool is_attribute = feature.kind == Feature::Kind::Attribute;
      const ObjectId object = ecore_.create(is_attribute ? "EAttribute" : "EReference", feature.name,
                                            metamodel_.packages[classifier.package].document);
      ecore_.add(classifier.definition, "eStructuralFeatures", Value::object(object));
      ecore_.add(object, "eType", definition_of(feature.type.classifier));
      ecore_.add(object, "upperBound", Value::integer(feature.type.many ? unbounded : 1));
      ecore_.add(object, "derived", Value::boolean(feature.derivation.file != nullptr));
      if (!is_attribute) ecore_.add(object, "containment", Value::boolean(feature.is_containment));
    }
  }

  Model& model_;
  Metamodel& metamodel_;
  EcoreObjects ecore_;
};

}  // namespace

void add_built_in_packages(Model& model) { BuiltInPackages(model).add(); }

void represent_as(Classifier& data_type, std::string_view java_class) {
  // Only its Java class could interpret any other value, such as a date, so it stays the text that was saved.
  data_type.primitive = Primitive::String;
  const bool is_qualified = java_class.find('.') != std::string_view::npos;
  const bool is_emfs = java_class.starts_with("java.lang.") || java_class.starts_with("java.math.") ||
                       java_class.starts_with("javax.xml.") || java_class == "java.util.Date";
  data_type.needs_java = is_qualified && !is_emfs;
  for (const JavaClass& known : java_classes) {
    const bool is_primitive = !java_class.empty() && java_class == known.primitive_name;
    if (!is_primitive && java_class != known.name && "java.lang." + std::string(java_class) != known.name)
      continue;
    data_type.primitive = known.primitive;
    data_type.bits = known.bits;
    data_type.never_unset = is_primitive;
  }
}

}  // namespace lazuli::model
