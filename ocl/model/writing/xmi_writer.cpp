#include "ocl/model/writing/xmi_writer.h"

#include <algorithm>
#include <set>

#include "ocl/model/places.h"
#include "ocl/model/text.h"
#include "ocl/model/writing/outside_names.h"
#include "ocl/model/writing/saved_values.h"

namespace lazuli::model {
namespace {

class XmiWriter {
 public:
  XmiWriter(const Model& model, const FileTree& tree, const std::filesystem::path& folder,
            const ByteSink& sink, Diagnostics& diagnostics)
      : model_(model),
        metamodel_(model.metamodel),
        objects_(model.objects),
        tree_(tree),
        saved_(model, tree),
        names_(model, folder),
        xml_(sink),
        places_(model),
        diagnostics_(diagnostics),
        is_misnamed_(metamodel_.classifiers.size()),
        is_met_(metamodel_.classifiers.size()) {}

  void write() {
    if (!tree_.cut_off().empty()) refuse(tree_.cut_off().front(), no_id, "containers go round in a circle");
    name_classes();
    const bool is_wrapped = tree_.roots().size() != 1;
    if (is_wrapped) {
      xml_.open("xmi:XMI");
      declare_namespaces();
    }
    for (const ObjectId root : tree_.roots()) {
      xml_.open(names_.of_class(objects_.object(root).type));
      if (!is_wrapped) declare_namespaces();
      start_object(root, true);
      while (!waiting_.empty()) write_next();
    }
    if (is_wrapped) xml_.close();
    xml_.finish();
  }

 private:
  // An element that is still to be written, or the end of an object's.
  struct Item {
    enum class Kind : std::uint8_t { Text, Nil, Link, Child, End };
    Kind kind;
    ObjectId owner = no_id;
    FeatureId feature = no_id;
    Value value;
  };

  // One mistake can recur in every object, so each feature is reported once.
  void refuse(ObjectId id, FeatureId feature, const std::string& cause) {
    if (!refused_.insert(feature).second) return;
    const Object& object = objects_.object(id);
    std::string name = "an object of class " + objects_.class_of(id).name;
    if (!object.name.is_null() && !unwritable_in(objects_.text_of(object.name)))
      name = quote(objects_.text_of(object.name));
    diagnostics_.error(object.line == 0 ? Span() : places_.of_object(id),
                       "cannot write " + name + ": " + cause);
  }

  void name_class_of(ObjectId id) {
    const ClassifierId type = objects_.object(id).type;
    if (is_met_[type]) return;
    is_met_[type] = true;
    names_.of_class(type);
    const Classifier& classifier = metamodel_.classifiers[type];
    if (!is_xml_name(classifier.name)) refuse(id, no_id, "XML does not allow the name of its class");
    for (const FeatureId feature : classifier.slots) {
      const std::string& name = metamodel_.features[feature].name;
      is_misnamed_[type].push_back(!is_xml_name(name) || metamodel_.find_feature(type, name) != feature);
    }
  }

  // The top element declares every namespace.
  void name_classes() {
    for (const ObjectId id : tree_.in_order()) {
      name_class_of(id);
      const ObjectId container = objects_.object(id).container;
      if (container != no_id && !tree_.has(container)) name_class_of(container);
      for (const FeatureId feature : objects_.class_of(id).slots) {
        if (metamodel_.features[feature].kind != Feature::Kind::Reference) continue;
        for (const Value target : objects_.values(id, feature)) {
          if (!tree_.has(target.id()) && !objects_.object(target.id()).is_destroyed)
            name_class_of(target.id());
        }
      }
    }
  }

  void declare_namespaces() {
    xml_.attribute("xmi:version", "2.0");
    xml_.attribute("xmlns:xmi", "http://www.omg.org/XMI");
    xml_.attribute("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance");
    names_.declare(xml_);
  }

  // Writes its attributes, and leaves the elements within it waiting.
  void start_object(ObjectId id, bool is_root) {
    if (const std::string_view name = tree_.id_of(id); !name.empty()) {
      if (const auto fault = unwritable_in(name))
        refuse(id, no_id, "its name has " + *fault + ", which XML 1.0 does not allow");
      xml_.attribute("xmi:id", name);
    }
    waiting_.push_back({Item::Kind::End});
    const auto first = static_cast<std::ptrdiff_t>(waiting_.size());
    const Object& object = objects_.object(id);
    const std::vector<FeatureId>& slots = objects_.class_of(id).slots;
    for (std::size_t slot = 0; slot < slots.size(); ++slot) {
      if (!saved_.find(id, slots[slot], values_)) continue;
      if (is_misnamed_[object.type][slot]) {
        refuse_name(id, slots[slot]);
      } else {
        start_feature(id, slots[slot]);
      }
    }
    if (is_root && object.container != no_id) {
      const FeatureId upward = metamodel_.features[object.containment].opposite;
      if (upward != no_id && saved_.find(id, upward, values_)) start_feature(id, upward);
    }
    std::reverse(waiting_.begin() + first, waiting_.end());
  }

  // A reader fills in a reference from its opposite.
  void refuse_name(ObjectId id, FeatureId feature_id) {
    const Feature& feature = metamodel_.features[feature_id];
    const auto has_the_opposite = [&](Value target) {
      const ClassifierId type = objects_.object(target.id()).type;
      return tree_.has(target.id()) && !metamodel_.features[feature.opposite].is_transient &&
             !is_misnamed_[type][metamodel_.slot_of(type, feature.opposite)];
    };
    if (feature.opposite != no_id && !feature.is_containment &&
        std::ranges::all_of(values_, has_the_opposite))
      return;
    refuse(id, feature_id,
           (is_xml_name(feature.name) ? "another feature of its class has the name of "
                                      : "XML does not allow the name of ") +
               metamodel_.feature_name(feature_id));
  }

  void start_feature(ObjectId id, FeatureId feature_id) {
    const Feature& feature = metamodel_.features[feature_id];
    const auto wait = [&](Item::Kind kind, Value value) {
      waiting_.push_back({kind, id, feature_id, value});
    };
    // These two mean something else as attributes.
    const bool needs_elements = feature.name == "href" || feature.name == "xmlns";
    if (values_.empty()) {
      if (!feature.holds_list) wait(Item::Kind::Nil, {});
      if (feature.holds_list && !needs_elements) xml_.attribute(feature.name, "");
    } else if (feature.kind == Feature::Kind::Attribute) {
      if (!feature.holds_list && !needs_elements)
        return xml_.attribute(feature.name, text_of(id, feature_id, values_.front()));
      for (const Value value : values_) wait(value.is_null() ? Item::Kind::Nil : Item::Kind::Text, value);
    } else if (feature.is_containment) {
      for (std::uint32_t position = 0; position < values_.size(); ++position) {
        const bool nests = tree_.nests(id, feature_id, position, values_[position].id());
        wait(nests ? Item::Kind::Child : Item::Kind::Link, values_[position]);
      }
    } else if (!needs_elements && can_list_references(feature)) {
      list_references(feature);
    } else {
      for (const Value value : values_) wait(Item::Kind::Link, value);
    }
  }

  bool is_ecores(const Feature& feature) const {
    return metamodel_.classifiers[feature.owner].package == model_.ecore.package;
  }

  // EMF lists references to other files in an attribute only in .ecore files.
  bool can_list_references(const Feature& feature) {
    return std::ranges::all_of(values_, [&](Value target) {
      return tree_.has(target.id()) ||
             (is_ecores(feature) && std::ranges::none_of(names_.uri_of(target.id()), is_space));
    });
  }

  void list_references(const Feature& feature) {
    text_.clear();
    const bool as_uris = is_ecores(feature);
    for (const Value target : values_) {
      if (!text_.empty()) text_ += ' ';
      const ClassifierId type = objects_.object(target.id()).type;
      if (tree_.has(target.id())) {
        if (as_uris) text_ += '#';
        tree_.append_fragment(target.id(), text_);
        continue;
      }
      if (type != feature.type.classifier) text_ += names_.of_class(type) + " ";
      text_ += names_.uri_of(target.id());
    }
    xml_.attribute(feature.name, text_);
  }

  std::string text_of(ObjectId id, FeatureId feature, Value value) {
    try {
      return saved_.text_of(metamodel_.features[feature], value);
    } catch (const Unwritable& fault) {
      refuse(id, feature, metamodel_.feature_name(feature) + " holds " + fault.what());
      return "";
    }
  }

  void write_next() {
    const Item item = waiting_.back();
    waiting_.pop_back();
    if (item.kind == Item::Kind::End) return xml_.close();
    const Feature& feature = metamodel_.features[item.feature];
    if (item.kind == Item::Kind::Text)
      return xml_.text_element(feature.name, text_of(item.owner, item.feature, item.value));
    xml_.open(feature.name);
    if (item.kind == Item::Kind::Nil) {
      xml_.attribute("xsi:nil", "true");
      return xml_.close();
    }
    const ObjectId target = item.value.id();
    const ClassifierId type = objects_.object(target).type;
    if (type != feature.type.classifier) xml_.attribute("xsi:type", names_.of_class(type));
    if (item.kind == Item::Kind::Child) return start_object(target, false);
    text_ = tree_.has(target) ? "#" : names_.uri_of(target);
    if (tree_.has(target)) tree_.append_fragment(target, text_);
    xml_.attribute("href", text_);
    xml_.close();
  }

  const Model& model_;
  const Metamodel& metamodel_;
  const ObjectStore& objects_;
  const FileTree& tree_;
  SavedValues saved_;
  OutsideNames names_;
  XmlWriter xml_;
  Places places_;
  Diagnostics& diagnostics_;
  // For each class that was met and each of its slots, whether a reader would miss the feature by its name.
  std::vector<std::vector<bool>> is_misnamed_;
  std::vector<bool> is_met_;
  std::set<FeatureId> refused_;
  std::vector<Item> waiting_;  // The next is last.
  std::vector<Value> values_;  // Of the feature at hand.
  std::string text_;
};

}  // namespace

bool write_xmi(const Model& model, const std::vector<DocumentId>& documents,
               const std::filesystem::path& folder, const ByteSink& sink, Diagnostics& diagnostics) {
  const int errors = diagnostics.error_count();
  Places places(model);
  for (const Residue::Omission& omission : model.residue.omissions) {
    if (std::ranges::count(documents, omission.document) == 0) continue;
    diagnostics.warning(places.at_line(omission.document, omission.line),
                        "this file's " + omission.what + " are no part of the model, and are not written");
  }
  const FileTree tree(model, documents, diagnostics);
  XmiWriter(model, tree, folder, sink, diagnostics).write();
  return diagnostics.error_count() == errors;
}

}  // namespace lazuli::model
