#include "ocl/model/xmi/references.h"

#include <absl/strings/ascii.h>

#include "engine/store/limits.h"
#include "ocl/model/extents.h"
#include "ocl/model/text.h"
#include "ocl/model/xmi/opposites.h"
#include "ocl/model/xmi/uri.h"

namespace lazuli::model {
namespace {

constexpr int index_bits = 30;
constexpr std::uint32_t no_index = (1U << index_bits) - 1;
constexpr std::size_t most_digits = 9;

Value make_pending(std::uint32_t stem, std::uint32_t index) {
  return {Value::Tag::Pending, std::uint64_t{stem} << index_bits | index};
}
std::size_t stem_of(Value pending) { return pending.payload() >> index_bits; }
std::uint32_t index_of(Value pending) { return pending.payload() & no_index; }

bool is_digit(char c) { return c >= '0' && c <= '9'; }

struct SplitUri {
  std::string_view file;
  std::string_view fragment;
};

SplitUri split(std::string_view uri) {
  const std::size_t hash = uri.find('#');
  if (hash == std::string_view::npos) return {{}, uri};
  return {uri.substr(0, hash), uri.substr(hash + 1)};
}

bool can_await_index(std::string_view text) {
  const std::string_view fragment = split(text).fragment;
  return fragment.starts_with('/') && fragment.substr(fragment.rfind('/')).starts_with("/@");
}

// In "ecore:EClass other.ecore#//A", the first word only tells the type.
bool is_type_before_uri(std::string_view word, std::string_view rest) {
  if (word.find(':') == std::string_view::npos || word.find_first_of("#/") != std::string_view::npos)
    return false;
  return take_word(rest).find('#') != std::string_view::npos;
}

}  // namespace

void References::start_document(DocumentId document) {
  document_ = document;
  indexed_stems_.clear();
  whole_stems_.clear();
  last_stem_ = no_id;
}

std::uint32_t References::add_stem(std::string_view text) {
  if (stems_.size() >= most_stems_)
    throw LimitReached(Limit::Size,
                       "the model has over " + std::to_string(most_stems_) + " different references");
  stems_.push_back({std::string(text), document_});
  return static_cast<std::uint32_t>(stems_.size() - 1);
}

Value References::pending(std::string_view uri) {
  std::size_t length = uri.size();
  while (length > 0 && is_digit(uri[length - 1])) --length;
  const std::string_view text = uri.substr(0, length);
  if (length < uri.size() && uri.size() - length <= most_digits && text.ends_with('.')) {
    auto found = indexed_stems_.find(key(text));
    if (found == indexed_stems_.end() && can_await_index(text)) {
      const std::uint32_t stem = add_stem(text);
      found = indexed_stems_.emplace(stems_[stem].text, stem).first;
    }
    if (found != indexed_stems_.end()) {
      last_text_ = {found->first.data(), found->first.size()};
      last_stem_ = found->second;
      std::uint32_t index = 0;
      for (char digit : uri.substr(length)) index = index * 10 + (digit - '0');
      return make_pending(last_stem_, index);
    }
  }
  auto found = whole_stems_.find(key(uri));
  if (found != whole_stems_.end()) return make_pending(found->second, no_index);
  const std::uint32_t stem = add_stem(uri);
  whole_stems_.emplace(stems_[stem].text, stem);
  return make_pending(stem, no_index);
}

void References::pending_list(std::string_view text, std::vector<Value>& out) {
  while (!text.empty()) {
    // Neighbours in a list usually share their stem, which then need not be scanned or hashed.
    if (last_stem_ != no_id && text.starts_with(last_text_)) {
      std::size_t end = last_text_.size();
      std::uint32_t index = 0;
      for (; end < text.size() && is_digit(text[end]); ++end) index = index * 10 + (text[end] - '0');
      const std::size_t digits = end - last_text_.size();
      if (digits > 0 && digits <= most_digits && (end == text.size() || text[end] == ' ')) {
        out.push_back(make_pending(last_stem_, index));
        text.remove_prefix(std::min(end + 1, text.size()));
        continue;
      }
    }
    // XML has turned an attribute's other white space into spaces.
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(word.size() + 1, text.size()));
    if (word.empty() || (word[0] != '/' && is_type_before_uri(word, text))) continue;
    out.push_back(pending(word));
  }
}

void References::expect_container(ObjectId id, FeatureId feature, Value pending) {
  expected_containers_.push_back({id, feature, pending});
}

DocumentId References::document_named(DocumentId from, std::string_view uri) {
  if (uri.empty()) return from;
  auto [entry, is_new] = documents_.try_emplace({from, std::string(uri)});
  if (is_new) entry->second = find_document(model_, from, uri);
  return entry->second;
}

void References::resolve_stem(Stem& stem, bool awaits_index) {
  stem.is_resolved = true;
  const auto [file, fragment] = split(stem.text);
  const DocumentId document = document_named(stem.document, file);
  if (document == no_id) return;
  if (!awaits_index) {
    stem.object = finder_.find(document, fragment);
    return;
  }
  const std::size_t slash = fragment.rfind('/');
  const ObjectId parent = finder_.find(document, fragment.substr(0, slash));
  if (parent == no_id) return;
  const std::string_view name = fragment.substr(slash + 2, fragment.size() - slash - 3);
  for (FeatureId containment : model_.objects.class_of(parent).containments) {
    if (model_.metamodel.features[containment].name != name) continue;
    stem.object = parent;
    stem.containment = containment;
  }
}

ObjectId References::find_target(Value pending) {
  Stem& stem = stems_[stem_of(pending)];
  const std::uint32_t index = index_of(pending);
  if (!stem.is_resolved) resolve_stem(stem, index != no_index);
  if (index == no_index || stem.object == no_id) return stem.object;
  const std::span<const Value> children = model_.objects.values(stem.object, stem.containment);
  return index < children.size() && children[index].is_object() ? children[index].id() : no_id;
}

std::string References::spelling(Value pending) const {
  const std::string& text = stems_[stem_of(pending)].text;
  return index_of(pending) == no_index ? text : text + std::to_string(index_of(pending));
}

void References::report_dangling(ObjectId source, FeatureId feature, Value pending) {
  const std::string uri = spelling(pending);
  const std::string_view file = split(uri).file;
  std::string message = model_.metamodel.feature_name(feature) + " refers to " + quote(uri) + ", but ";
  if (document_named(stems_[stem_of(pending)].document, file) == no_id) {
    message += quote(file) + " is not among the given files; add it to the command line";
  } else {
    message += "there is no such object";
  }
  // Tools leave notes for themselves in annotations, which mean nothing to the model.
  if (model_.metamodel.features[feature].owner == model_.metamodel.features[model_.ecore.source].owner) {
    faults_.warning(faults_.places.of_object(source, uri), message + " (the reference is ignored)");
  } else {
    faults_.error(faults_.places.of_object(source, uri), message);
  }
}

ObjectId References::checked_target(ObjectId source, FeatureId feature, Value pending) {
  const ObjectId target = find_target(pending);
  if (target == no_id) {
    report_dangling(source, feature, pending);
    return no_id;
  }
  const ClassifierId wanted = model_.metamodel.features[feature].type.classifier;
  if (model_.objects.is_kind_of(target, wanted)) return target;
  const std::string uri = spelling(pending);
  faults_.error(faults_.places.of_object(source, uri),
                model_.metamodel.feature_name(feature) + " needs an object of class " +
                    model_.metamodel.classifiers[wanted].name + ", but " + quote(uri) + " is of class " +
                    model_.objects.class_of(target).name);
  return no_id;
}

// A second container, or a cycle, stays listed for `lazuli check` to report, but is no part of the tree.
void References::adopt(ObjectId parent, FeatureId containment, ObjectId child) {
  ObjectStore& objects = model_.objects;
  if (is_held_by(objects, child, parent, containment)) return;
  if (objects.object(child).container != no_id) return objects.note_stray_listing();
  for (ObjectId above = parent; above != no_id; above = objects.object(above).container) {
    if (above == child) return objects.note_stray_listing();
  }
  objects.edit(child).container = parent;
  objects.edit(child).containment = containment;
}

void References::resolve_feature(ObjectId id, FeatureId feature) {
  const bool is_containment = model_.metamodel.features[feature].is_containment;
  const std::span<Value> values = model_.objects.edit_values(id, feature);
  std::size_t kept = 0;
  bool is_rising = true;
  for (Value value : values) {
    if (value.tag() == Value::Tag::Pending) {
      const ObjectId target = checked_target(id, feature, value);
      if (target == no_id) continue;
      value = Value::object(target);
      if (is_containment) adopt(id, feature, target);
    }
    is_rising = is_rising && (kept == 0 || values[kept - 1].id() < value.id());
    values[kept++] = value;
  }
  if (!is_rising && model_.metamodel.features[feature].type.unique) {
    const std::size_t distinct = remove_repeats(values.first(kept));
    if (distinct < kept) {
      faults_.warning(
          faults_.places.of_object(id, model_.metamodel.features[feature].name),
          model_.metamodel.feature_name(feature) + " is unique, but lists an object twice; it counts once");
    }
    kept = distinct;
  }
  for (std::size_t size = values.size(); size > kept; --size) model_.objects.erase(id, feature, size - 1);
}

void References::resolve_container(const ExpectedContainer& expected) {
  const ObjectId parent = checked_target(expected.object, expected.feature, expected.pending);
  if (parent == no_id) return;
  ObjectStore& objects = model_.objects;
  const FeatureId containment = model_.metamodel.features[expected.feature].opposite;
  const bool holds_list = model_.metamodel.features[containment].holds_list;
  if (objects.object(expected.object).container == no_id &&
      (holds_list || objects.value(parent, containment).is_null())) {
    adopt(parent, containment, expected.object);
    if (holds_list) {
      objects.append(parent, containment, Value::object(expected.object));
    } else {
      objects.put(parent, containment, Value::object(expected.object));
    }
  }
  if (objects.value(expected.object, expected.feature) == Value::object(parent)) return;
  const std::string uri = spelling(expected.pending);
  faults_.error(faults_.places.of_object(expected.object, uri),
                model_.metamodel.feature_name(expected.feature) + " names " + quote(uri) +
                    " as the container, but that does not contain this object");
}

void References::resolve(ObjectId first) {
  const ObjectStore& objects = model_.objects;
  for (ObjectId id = first; id < objects.size(); ++id) {
    for (FeatureId feature : objects.class_of(id).slots) {
      if (model_.metamodel.features[feature].kind == Feature::Kind::Reference) resolve_feature(id, feature);
    }
  }
  for (const ExpectedContainer& expected : expected_containers_) resolve_container(expected);
  faults_.stop_if_any();
  fill_opposites(model_.objects, first);
}

}  // namespace lazuli::model
