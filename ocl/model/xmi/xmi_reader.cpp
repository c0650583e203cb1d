#include "ocl/model/xmi/xmi_reader.h"

#include <algorithm>

#include "ocl/model/text.h"
#include "ocl/model/xmi/namespaces.h"
#include "ocl/model/xmi/object_filler.h"
#include "ocl/model/xmi/xml_reader.h"

namespace lazuli::model {
namespace {

using Vocabulary = Namespaces::Vocabulary;

// The attributes that XMI itself gives an element.
struct Markers {
  const char* type = nullptr;
  const char* id = nullptr;
  const char* target = nullptr;  // Of `href` or `xmi:idref`.
  bool is_nil = false;
};

// Follows the structure of the XML, and leaves the values to an ObjectFiller.
class XmiReader : public XmlHandler {
 public:
  XmiReader(Model& model, DocumentId document, References& references, Faults& faults)
      : model_(model),
        document_(document),
        faults_(faults),
        namespaces_(model, document),
        filler_(model, document, references, faults) {}

  void start_element(std::string_view name, const char* const* attributes, std::size_t line) override {
    if (skipped_depth_ > 0) {
      ++skipped_depth_;
      return;
    }
    line_ = line;
    Element element = {.namespaces = namespaces_.enter(attributes), .line = line};
    if (open(element, name, attributes)) {
      open_.push_back(element);
    } else {
      namespaces_.leave(element.namespaces);
      skipped_depth_ = 1;
    }
  }

  void end_element() override {
    if (skipped_depth_ > 0) {
      --skipped_depth_;
      return;
    }
    const Element element = open_.back();
    open_.pop_back();
    namespaces_.leave(element.namespaces);
    if (element.role == Role::Object) filler_.finish(element.object, element.waiting);
    if (element.role == Role::Text) filler_.add_text(element.object, element.feature, text_, element.line);
  }

  void text(std::string_view piece) override {
    if (skipped_depth_ > 0) return;
    Element& element = open_.back();
    if (element.role == Role::Text) {
      text_ += piece;
    } else if (!std::ranges::all_of(piece, is_space) && !std::exchange(element.has_stray_text, true)) {
      fail(trim(piece), "the text " + quote(trim(piece)) + " is the value of no feature");
    }
  }

  void pass_over(std::string_view what, std::size_t line) override {
    if (skipped_depth_ == 0 && omitted_.emplace(what).second)
      model_.residue.omissions.push_back({document_, line, std::string(what)});
  }

 private:
  enum class Role { Wrapper, Object, Text, Link };

  struct Element {
    Role role = Role::Wrapper;
    ObjectId object = no_id;  // Its own, or the one whose value it is.
    FeatureId feature = no_id;
    std::size_t namespaces = 0;
    std::size_t waiting = 0;
    std::size_t line = 0;
    bool has_stray_text = false;
  };

  bool fail(std::string_view text, std::string message) {
    faults_.error(faults_.places.at_line(document_, line_, text), std::move(message));
    return false;
  }

  // Returns false to skip the element with all that is in it.
  bool open(Element& element, std::string_view name, const char* const* attributes) {
    const Namespaces::Name parts = Namespaces::split(name);
    const bool is_root = open_.empty() || open_.back().role == Role::Wrapper;
    if ((is_root || !parts.prefix.empty()) && namespaces_.vocabulary_of(parts.prefix) == Vocabulary::Xmi) {
      if (open_.empty() && parts.local == "XMI") return true;
      if (parts.local != "Documentation" && parts.local != "Extension") {
        return fail(name, "the XMI element " + quote(name) + " is not supported");
      }
      faults_.warning(faults_.places.at_line(document_, line_, name),
                      quote(name) + " holds a tool's own data, which is no part of the model and is skipped");
      return false;
    }
    const Markers markers = find_markers(attributes);
    if (is_root) {
      const ClassifierId type = find_class(markers.type != nullptr ? markers.type : name);
      if (type == no_id || !create(element, type, name, markers, attributes)) return false;
      model_.documents[document_].roots.push_back(element.object);
      return true;
    }
    if (open_.back().role != Role::Object) {
      return fail(name, "the element " + quote(name) + " cannot stand in a value of " +
                            model_.metamodel.feature_name(open_.back().feature));
    }
    element.object = open_.back().object;
    element.feature = filler_.find_feature(element.object, parts.local, line_);
    return element.feature != no_id && open_value(element, name, markers, attributes);
  }

  bool open_value(Element& element, std::string_view name, const Markers& markers,
                  const char* const* attributes) {
    const Feature& feature = model_.metamodel.features[element.feature];
    const ObjectId owner = element.object;
    element.role = Role::Link;
    if (markers.is_nil) {
      filler_.add_null(owner, element.feature);
    } else if (markers.target != nullptr && feature.kind != Feature::Kind::Attribute &&
               !owns_href(feature, markers)) {
      filler_.add_text(owner, element.feature, markers.target, line_);
    } else if (feature.is_containment) {
      const ClassifierId type = markers.type != nullptr ? find_class(markers.type) : feature.type.classifier;
      if (type == no_id) return false;
      if (!model_.metamodel.conforms(type, feature.type.classifier)) {
        return fail(markers.type, model_.metamodel.feature_name(element.feature) +
                                      " holds objects of class " + class_name(feature.type.classifier) +
                                      ", not " + class_name(type));
      }
      // The child waits in its parent's stretch, which therefore ends before the child's own begins.
      filler_.add_child(owner, element.feature, model_.objects.size(), line_);
      if (!create(element, type, name, markers, attributes)) throw LoadAbandoned();
      model_.objects.edit(element.object).container = owner;
      model_.objects.edit(element.object).containment = element.feature;
    } else {
      element.role = Role::Text;
      text_.clear();
      for (; *attributes != nullptr; attributes += 2) {
        if (!is_feature(attributes[0])) continue;
        return fail(attributes[0], model_.metamodel.feature_name(element.feature) +
                                       " contains no objects, so its element cannot have " +
                                       quote(attributes[0]));
      }
    }
    return true;
  }

  // A class may have a feature that is called `href`.
  bool owns_href(const Feature& feature, const Markers& markers) {
    if (!feature.is_containment) return false;
    const ClassifierId type =
        markers.type != nullptr ? namespaces_.find_class(markers.type) : feature.type.classifier;
    return type != no_id && model_.metamodel.find_feature(type, "href") != no_id;
  }

  const std::string& class_name(ClassifierId type) const { return model_.metamodel.classifiers[type].name; }

  ClassifierId find_class(std::string_view name) {
    const ClassifierId type = namespaces_.find_class(name);
    if (type != no_id) return type;
    // Without its metamodel, every further element would fail in the same way.
    std::string reason = namespaces_.why_not(name);
    if (reason != last_reason_) fail(name, reason);
    last_reason_ = std::move(reason);
    return no_id;
  }

  Markers find_markers(const char* const* attributes) const {
    Markers markers;
    for (; *attributes != nullptr; attributes += 2) {
      const Namespaces::Name name = Namespaces::split(attributes[0]);
      if (name.prefix.empty()) {
        if (name.local == "href") markers.target = attributes[1];
        continue;
      }
      const Vocabulary vocabulary = namespaces_.vocabulary_of(name.prefix);
      if (vocabulary == Vocabulary::SchemaInstance) {
        if (name.local == "type") markers.type = attributes[1];
        if (name.local == "nil") markers.is_nil = attributes[1] == std::string_view("true");
      } else if (vocabulary == Vocabulary::Xmi) {
        if (name.local == "type" && markers.type == nullptr) markers.type = attributes[1];
        if (name.local == "id") markers.id = attributes[1];
        if (name.local == "idref") markers.target = attributes[1];
      }
    }
    return markers;
  }

  bool is_feature(std::string_view attribute) const {
    const Namespaces::Name name = Namespaces::split(attribute);
    return name.prefix.empty() ? name.local != "xmlns"
                               : namespaces_.vocabulary_of(name.prefix) == Vocabulary::Model;
  }

  // Whether an attribute that is no feature only helps to read the file.
  static bool is_markup(std::string_view attribute) {
    const auto [prefix, local] = Namespaces::split(attribute);
    return prefix.empty() || prefix == "xmlns" || local == "type" || local == "id" || local == "version" ||
           local.ends_with("chemaLocation");
  }

  bool create(Element& element, ClassifierId type, std::string_view name, const Markers& markers,
              const char* const* attributes) {
    if (model_.metamodel.classifiers[type].is_abstract) {
      return fail(name,
                  "the class " + class_name(type) + " is abstract; name a concrete subclass in xsi:type");
    }
    element.role = Role::Object;
    element.object = model_.objects.create(type, document_, static_cast<std::uint32_t>(line_));
    element.waiting = filler_.waiting();
    if (markers.id != nullptr) filler_.identify(element.object, markers.id);
    for (; *attributes != nullptr; attributes += 2) {
      const std::string_view attribute = attributes[0];
      if (!is_feature(attribute)) {
        if (!is_markup(attribute)) pass_over(quote(attribute) + " attributes", line_);
        continue;
      }
      const FeatureId feature =
          filler_.find_feature(element.object, Namespaces::split(attribute).local, line_);
      if (feature != no_id) filler_.add_attribute(element.object, feature, attributes[1]);
    }
    return true;
  }

  Model& model_;
  DocumentId document_;
  Faults& faults_;
  Namespaces namespaces_;
  ObjectFiller filler_;
  std::vector<Element> open_;
  std::size_t skipped_depth_ = 0;
  std::size_t line_ = 0;
  std::string text_;
  std::string last_reason_;
  absl::flat_hash_set<std::string> omitted_;
};

}  // namespace

void read_xmi(Model& model, DocumentId document, References& references, Faults& faults,
              const std::function<void(std::size_t bytes)>& advance) {
  references.start_document(document);
  XmiReader reader(model, document, references, faults);
  const std::optional<XmlFault> fault = read_xml(model.documents[document].path, reader, advance);
  if (!fault) return;
  faults.error(fault->line == 0 ? Span() : faults.places.at_column(document, fault->line, fault->column),
               fault->message);
}

}  // namespace lazuli::model
