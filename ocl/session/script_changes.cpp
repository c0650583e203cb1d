// The statements that change the model.
#include <absl/strings/str_split.h>

#include "ocl/binding/navigation.h"
#include "ocl/model/text.h"
#include "ocl/session/script_runner.h"

namespace lazuli::ocl {

using model::Classifier;
using model::ClassifierId;
using model::FeatureId;
using model::no_id;
using model::ObjectId;
using model::Value;

namespace {

std::string describe(const model::Model& model, const model::LinkEnds& ends) {
  std::string names;
  for (const ObjectId id : ends.objects) names += (names.empty() ? "(" : ", ") + name_of(model, id);
  return names + ")";
}

bool has_end(const model::Metamodel& metamodel, ClassifierId association,
             bool (*test)(const model::Feature&)) {
  return std::ranges::any_of(metamodel.ends_of(association),
                             [&](FeatureId end) { return test(metamodel.features[end]); });
}

}  // namespace

ClassifierId ScriptRunner::find_class(const model::Name& name, bool is_association) {
  const model::Metamodel& metamodel = model_.metamodel;
  const auto [named, is_new] = classifiers_named_.try_emplace(name.text);
  if (is_new) named->second = metamodel.find_classifiers(absl::StrSplit(name.text, "::"));
  for (const ClassifierId id : named->second) {
    const Classifier& classifier = metamodel.classifiers[id];
    if (classifier.kind == Classifier::Kind::Structure)
      type_error(name.span, name.text + " is a data type, and Lazuli has no values of those");
    if (classifier.is_class() &&
        (is_association ? !metamodel.ends_of(id).empty() : !classifier.is_plain_association))
      return id;
  }
  const std::string missing =
      std::string("there is no ") + (is_association ? "association `" : "class `") + name.text + "`";
  type_error(name.span,
             missing + (metamodel.classifiers.empty() ? "; give the model's .use file too"
                                                      : suggestion(name.text, metamodel.classifier_names())));
}

std::string ScriptRunner::fresh_name(ClassifierId type) {
  while (true) {
    std::string name = model_.metamodel.classifiers[type].name + std::to_string(++name_counters_[type]);
    if (!session_.variable_named("@" + name)) return name;
  }
}

// A position's column takes as long to count as its line is, and a generated script may be one line.
int ScriptRunner::line_of(const Span& span) {
  const bool is_later = span.file == last_place_.file && span.begin >= last_place_.begin;
  const std::string_view between =
      span.file->text().substr(0, span.begin).substr(is_later ? last_place_.begin : 0);
  if (!is_later || between.find('\n') != std::string_view::npos)
    last_line_ = span.file->position_of(span.begin).line;
  last_place_ = span;
  return last_line_;
}

ObjectId ScriptRunner::create_one(ClassifierId type, const model::Name& name, const model::LinkEnds& ends) {
  const Classifier& classifier = model_.metamodel.classifiers[type];
  model::ObjectStore& objects = model_.objects;
  if (classifier.is_abstract)
    type_error(name.span, classifier.name + " is abstract, and has no objects of its own");
  if (!ends.objects.empty() && model::find_link(objects, type, ends) != no_id) {
    type_error(name.span, classifier.name + " already links " + describe(model_, ends));
  }
  if (session_.variable_named("@" + name.text))
    type_error(name.span, "there is already an object `" + name.text + "`");
  const ObjectId id = objects.create(type, document_, line_of(name.span));
  if (!ends.objects.empty()) model::connect(objects, id, ends);
  if (classifier.is_plain_association) return id;

  const std::string text = name.text.empty() ? fresh_name(type) : name.text;
  objects.edit(id).name = objects.string(text);
  model_.script_objects[text] = id;
  for (const FeatureId feature : classifier.slots) {
    const Span& initializer = model_.metamodel.features[feature].initializer;
    if (initializer.file && !is_computed(model_.metamodel, feature))
      store(id, feature, values_.evaluate(initializer, id), initializer);
  }
  return id;
}

ObjectId ScriptRunner::create(const model::Creation& creation) {
  const ClassifierId type = find_class(creation.type, false);
  const bool is_link = !model_.metamodel.ends_of(type).empty();
  if (is_link == creation.between.empty()) {
    type_error(creation.type.span,
               creation.type.text +
                   (is_link ? " is an association class; add `between (a, b)`" : " is no association class"));
  }
  const model::LinkEnds ends =
      is_link ? evaluate_ends(type, creation.between, creation.type.span) : model::LinkEnds();
  if (creation.names.empty()) {
    const Value name = creation.name.file ? values_.evaluate_as(creation.name, make_type(Type::Kind::String),
                                                                "an object's name")
                                          : Value();
    return create_one(
        type, {name.is_null() ? "" : std::string(model_.objects.text_of(name)), creation.type.span}, ends);
  }
  ObjectId last = no_id;
  for (const model::Name& name : creation.names) {
    last = create_one(type, name, ends);
    for (auto& scope : session_.scopes_) scope.erase(name.text);
  }
  return last;
}

model::LinkEnds ScriptRunner::evaluate_ends(ClassifierId association,
                                            const std::vector<model::Participant>& participants,
                                            const Span& span) {
  const model::Metamodel& metamodel = model_.metamodel;
  const std::vector<FeatureId>& features = metamodel.ends_of(association);
  const std::string& name = metamodel.classifiers[association].name;
  if (has_end(metamodel, association,
              [](const model::Feature& end) { return end.end_derivation.file != nullptr; })) {
    type_error(span, name + " is derived, so its links follow from others");
  }
  if (participants.size() != features.size()) {
    type_error(span, name + " links " + model::counted(features.size(), "object") + ", not " +
                         std::to_string(participants.size()));
  }
  model::LinkEnds ends;
  for (std::size_t i = 0; i < features.size(); ++i) {
    const model::Feature& end = metamodel.features[features[i]];
    const model::Participant& participant = participants[i];
    const Span& place = participant.object.expression.file ? participant.object.expression : span;
    const ScriptVariable object = evaluate(participant.object);
    ends.objects.push_back(values_.object_in(object, place));
    values_.as(object, session_.binding().type_of(features[i]), "the end `" + end.name + "` of " + name,
               place);
    if (participant.qualifiers.size() != end.qualifiers.size()) {
      type_error(place, "this end of " + name + " takes " +
                            model::counted(end.qualifiers.size(), "qualifier") +
                            ", in braces after the object");
    }
    for (std::size_t k = 0; k < end.qualifiers.size(); ++k) {
      ends.qualifiers.push_back(values_.evaluate_as(
          participant.qualifiers[k], session_.binding().type_of(end.qualifiers[k]), "the qualifier"));
    }
  }
  return ends;
}

void ScriptRunner::insert(const Statement& statement) {
  const ClassifierId association = find_class(statement.name, true);
  create_one(association, {"", statement.span},
             evaluate_ends(association, statement.participants, statement.name.span));
  if (has_end(model_.metamodel, association, [](const model::Feature& end) { return end.is_union; })) {
    diagnostics_.warning(statement.span,
                         "a `union` end holds only what its subsets do, so it will not show this link");
  }
}

void ScriptRunner::remove(const Statement& statement) {
  const ClassifierId association = find_class(statement.name, true);
  const model::LinkEnds ends = evaluate_ends(association, statement.participants, statement.name.span);
  const ObjectId link = model::find_link(model_.objects, association, ends);
  if (link == no_id)
    type_error(statement.span, statement.name.text + " does not link " + describe(model_, ends));
  model::destroy(model_.objects, link);
}

void ScriptRunner::destroy(const Span& expression) {
  const ScriptVariable doomed = values_.evaluate(expression);
  if (!doomed.type->is_collection())
    return model::destroy(model_.objects, values_.object_in(doomed, expression));
  for (const Value element : values_.elements_of(doomed.value)) {
    // Destroying one element may have destroyed a later one, if that is a link.
    if (element.is_object() && model_.objects.object(element.id()).is_destroyed) continue;
    model::destroy(model_.objects, values_.object_in({element, doomed.type->element()}, expression));
  }
}

void ScriptRunner::set(const Statement& statement) {
  const model::Metamodel& metamodel = model_.metamodel;
  const ObjectId id = values_.object_in(values_.evaluate(statement.target), statement.target);
  const ClassifierId type = model_.objects.object(id).type;
  const std::string& name = statement.name.text;
  const std::vector<FeatureId> features = metamodel.find_features(type, name);
  if (features.empty()) {
    type_error(statement.name.span, metamodel.classifiers[type].name + " has no attribute `" + name + "`" +
                                        suggestion(name, metamodel.feature_names(type)));
  }
  const model::Feature& feature = metamodel.features[features[0]];
  const bool is_use = metamodel.packages[metamodel.classifiers[feature.owner].package].is_use_model;
  if (is_use && feature.kind != model::Feature::Kind::Attribute) {
    type_error(statement.name.span,
               "`" + name + "` is the end of an association; change it with `insert` and `delete`");
  }
  if (feature.derivation.file) {
    // USE lets a script do this.
    if (!is_use) type_error(statement.name.span, "`" + name + "` is derived, and cannot be set");
    return diagnostics_.warning(statement.name.span,
                                "`" + name + "` is derived, so setting it changes nothing");
  }
  const Span& written = statement.value.expression;
  store(id, features[0], evaluate(statement.value), written.file ? written : statement.span);
}

void ScriptRunner::store(ObjectId id, FeatureId feature, const ScriptVariable& given, const Span& span) {
  const model::Feature& declared = model_.metamodel.features[feature];
  const TypePtr& type = session_.binding().type_of(feature);
  const std::string what = "the value of `" + declared.name + "`";
  model::ObjectStore& objects = model_.objects;
  if (declared.kind == model::Feature::Kind::Role)
    type_error(span, "an association's end cannot have an initial value");
  const auto refuse_cycle = [&](Value value) {
    if (value.is_object() && model::would_contain_itself(objects, id, feature, value.id()))
      type_error(span, "this would make an object contain itself");
  };
  if (!declared.holds_list) {
    const Value value = values_.as(given, declared.type.many ? type->element() : type, what, span);
    refuse_cycle(value);
    return model::set_value(objects, id, feature, value);
  }
  // An Ecore feature with many values takes them from a collection of any kind.
  const std::vector<Value> elements = values_.elements_of(
      values_.as(given, make_type(Type::Kind::Collection, {type->element()}), what, span));
  for (const Value element : elements) {
    if (declared.kind == model::Feature::Kind::Reference) values_.object_in({element, type->element()}, span);
    refuse_cycle(element);
  }
  model::set_values(objects, id, feature, elements);
}

}  // namespace lazuli::ocl
