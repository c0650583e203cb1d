#include "ocl/model/xmi/object_filler.h"

#include "ocl/model/text.h"
#include "ocl/model/xmi/value_text.h"

namespace lazuli::model {

void ObjectFiller::fail(std::size_t line, std::string_view text, std::string message) {
  faults_.error(faults_.places.at_line(document_, line, text), std::move(message));
}

FeatureId ObjectFiller::find_feature(ObjectId id, std::string_view name, std::size_t line) {
  const Metamodel& metamodel = model_.metamodel;
  const ClassifierId type = model_.objects.object(id).type;
  if (auto known = features_[type].find(key(name)); known != features_[type].end()) return known->second;
  const FeatureId feature = metamodel.find_feature(type, name);
  if (feature != no_id) {
    features_[type].emplace(metamodel.features[feature].name, feature);
  } else {
    fail(line, name,
         "the class " + metamodel.classifiers[type].name + " has no feature " + quote(name) +
             suggestion(name, metamodel.feature_names(type)));
  }
  return feature;
}

void ObjectFiller::identify(ObjectId id, std::string_view xmi_id) {
  model_.objects.edit(id).name = model_.objects.string(xmi_id);
  auto [entry, is_new] = model_.documents[document_].identifiers.try_emplace(key(xmi_id), id);
  if (is_new) return;
  const Object& other = model_.objects.object(entry->second);
  // An xmi:id goes before an ID attribute that happens to have the same text.
  if (other.name.is_null() || model_.objects.text_of(other.name) != xmi_id) {
    entry->second = id;
    return;
  }
  fail(model_.objects.object(id).line, xmi_id,
       "the xmi:id " + quote(xmi_id) + " already names the object on line " + std::to_string(other.line));
}

void ObjectFiller::add_attribute(ObjectId id, FeatureId feature, std::string_view text) {
  const Feature& declared = model_.metamodel.features[feature];
  const std::size_t line = model_.objects.object(id).line;
  note_stated(id, feature);
  if (declared.kind != Feature::Kind::Attribute) {
    listed_.clear();
    references_.pending_list(text, listed_);
    if (declared.holds_list) {
      model_.objects.append(id, feature, listed_);
    } else {
      for (Value reference : listed_) add(id, feature, reference, line);
    }
  } else if (declared.holds_list) {
    for (std::string_view word = take_word(text); !word.empty(); word = take_word(text)) {
      add_text(id, feature, word, line);
    }
  } else {
    add_text(id, feature, text, line);
  }
}

void ObjectFiller::add_text(ObjectId id, FeatureId feature, std::string_view text, std::size_t line) {
  const Feature& declared = model_.metamodel.features[feature];
  if (declared.kind != Feature::Kind::Attribute) {
    add(id, feature, references_.pending(trim(text)), line);
  } else if (const std::optional<Value> value = parse_value(model_.objects, declared.type.classifier, text)) {
    if (value->tag() == Value::Tag::Real && model_.metamodel.classifiers[declared.type.classifier].bits == 0)
      model_.residue.decimals.emplace(value->payload(), trim(text));
    add(id, feature, *value, line);
  } else {
    fail(line, text.empty() ? declared.name : text,
         model_.metamodel.feature_name(feature) + " needs " +
             describe_expected(model_.metamodel, declared.type.classifier) + ", not " + quote(text));
  }
}

void ObjectFiller::note_stated(ObjectId id, FeatureId feature) {
  if (model_.metamodel.features[feature].is_unsettable) model_.residue.stated.emplace(id, feature);
}

void ObjectFiller::add_null(ObjectId id, FeatureId feature) {
  note_stated(id, feature);
  if (model_.metamodel.features[feature].kind == Feature::Kind::Attribute) {
    add(id, feature, Value(), model_.objects.object(id).line);
  }
}

void ObjectFiller::add_child(ObjectId id, FeatureId feature, ObjectId child, std::size_t line) {
  add(id, feature, Value::object(child), line);
}

void ObjectFiller::add(ObjectId id, FeatureId feature, Value value, std::size_t line) {
  const Feature& declared = model_.metamodel.features[feature];
  if (declared.holds_list) {
    waiting_values_.push_back(value);
    waiting_features_.push_back(feature);
  } else if (declared.kind == Feature::Kind::Container) {
    references_.expect_container(id, feature, value);
  } else if (model_.objects.value(id, feature) == declared.initial) {
    model_.objects.put(id, feature, value);
  } else {
    fail(line, declared.name, model_.metamodel.feature_name(feature) + " holds one value, but is given more");
  }
}

void ObjectFiller::finish(ObjectId id, std::size_t first_waiting) {
  for (std::size_t begin = first_waiting, end = begin; begin < waiting(); begin = end) {
    while (end < waiting() && waiting_features_[end] == waiting_features_[begin]) ++end;
    model_.objects.append(id, waiting_features_[begin],
                          std::span(waiting_values_).subspan(begin, end - begin));
  }
  waiting_values_.resize(first_waiting);
  waiting_features_.resize(first_waiting);
  if (model_.objects.class_of(id).identifier == no_id) return;

  // Where two objects have one ID, EMF finds the first, although a child ends before its parent.
  const std::string identifier = identifier_of(model_.objects, id);
  if (identifier.empty()) return;
  ObjectId& known = model_.documents[document_].identifiers.try_emplace(identifier, id).first->second;
  if (known > id && model_.objects.object(known).name.is_null()) known = id;
}

}  // namespace lazuli::model
