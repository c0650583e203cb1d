#include "ocl/model/xmi/fragments.h"

#include <algorithm>
#include <charconv>
#include <optional>

#include "ocl/model/extents.h"
#include "ocl/model/text.h"
#include "ocl/model/xmi/uri.h"
#include "ocl/model/xmi/value_text.h"

namespace lazuli::model {
namespace {

std::optional<std::size_t> parse_index(std::string_view text) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(index) : std::nullopt;
}

// "@items[name='a',tags=['x','y']]"
std::string keyed_segment(const ObjectStore& objects, ObjectId id, const Feature& containment) {
  auto spell = [&](Value value) {
    return value.is_null() ? "null" : "'" + percent_encoded(value_text(objects, value)) + "'";
  };
  std::string keys;
  for (FeatureId key : containment.keys) {
    const Feature& attribute = objects.metamodel().features[key];
    keys += (keys.empty() ? "" : ",") + attribute.name + "=";
    std::string list;
    for (Value value : objects.values(id, key)) list += (list.empty() ? "" : ",") + spell(value);
    keys += attribute.type.many ? "[" + list + "]" : spell(objects.value(id, key));
  }
  return "@" + containment.name + "[" + keys + "]";
}

// The segment of a child that is known by its name, source or keys, before any count of namesakes; or "".
std::string named_segment(const Model& model, ObjectId id) {
  const ObjectStore& objects = model.objects;
  const Object& object = objects.object(id);
  const Feature& containment = model.metamodel.features[object.containment];
  if (!containment.keys.empty()) return keyed_segment(objects, id, containment);
  const EcoreIds& ecore = model.ecore;
  if (!objects.is_kind_of(object.container, ecore.model_element)) return "";
  if (objects.is_kind_of(id, model.metamodel.features[ecore.name].owner)) {
    const Value name = objects.value(id, ecore.name);
    return name.is_null() ? "%" : percent_encoded(objects.text_of(name));
  }
  if (!objects.is_kind_of(id, model.metamodel.features[ecore.source].owner)) return "";
  const Value source = objects.value(id, ecore.source);
  return "%" + (source.is_null() ? "%" : percent_encoded(objects.text_of(source))) + "%";
}

std::string numbered(const std::string& segment, std::size_t earlier_namesakes) {
  return earlier_namesakes == 0 ? segment : segment + "." + std::to_string(earlier_namesakes);
}

// Objects that a file lists were made in that order, so a binary search nearly always finds one.
template <typename Items, typename IdOf>
std::size_t position_in(const Items& items, ObjectId id, IdOf id_of) {
  std::size_t low = 0;
  for (std::size_t high = items.size(); low < high;) {
    const std::size_t middle = (low + high) / 2;
    if (id_of(items[middle]) < id) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  if (low < items.size() && id_of(items[low]) == id) return low;
  return std::ranges::find(items, id, id_of) - items.begin();
}

std::string segment_of(const Model& model, ObjectId id) {
  const Object& object = model.objects.object(id);
  const Feature& containment = model.metamodel.features[object.containment];
  std::string named = named_segment(model, id);
  if (!containment.keys.empty()) return named;
  if (!named.empty()) {
    std::size_t namesakes = 0;
    for (ObjectId brother : children_of(model.objects, object.container)) {
      if (brother == id) break;
      namesakes += named_segment(model, brother) == named ? 1 : 0;
    }
    return numbered(named, namesakes);
  }
  if (!containment.holds_list) return "@" + containment.name;
  const std::span<const Value> brothers = model.objects.values(object.container, object.containment);
  return "@" + containment.name + "." +
         std::to_string(position_in(brothers, id, [](Value brother) { return brother.id(); }));
}

// A reader may have escaped other characters than EMF does, or used the other quotes.
std::string comparable(std::string_view segment) {
  std::string text(segment);
  std::ranges::replace(text, '"', '\'');
  if (text.size() < 2 || text[0] != '%') return percent_decoded(text);
  const std::size_t last = text.rfind('%');
  const bool is_source = last > 0 && (last + 1 == text.size() || text[last + 1] == '.');
  return is_source ? "%" + percent_decoded(text.substr(1)) : percent_decoded(text);
}

}  // namespace

ObjectId FragmentFinder::find(DocumentId document, std::string_view fragment) {
  const Document& file = model_->documents[document];
  if (!fragment.starts_with('/')) {
    if (fragment.ends_with('?')) fragment = fragment.substr(0, fragment.rfind('?', fragment.size() - 2));
    auto found = file.identifiers.find(key(fragment));
    if (found == file.identifiers.end()) found = file.identifiers.find(percent_decoded(fragment));
    return found == file.identifiers.end() ? no_id : found->second;
  }
  auto take_segment = [&] {
    const std::string_view segment = fragment.substr(1, fragment.find('/', 1) - 1);
    fragment.remove_prefix(segment.size() + 1);
    return segment;
  };
  const std::string_view root = take_segment();
  const std::size_t position = root.empty() ? 0 : parse_index(root).value_or(SIZE_MAX);
  ObjectId object = position < file.roots.size() ? file.roots[position] : no_id;
  while (object != no_id && !fragment.empty()) object = step(object, take_segment());
  return object;
}

ObjectId FragmentFinder::step(ObjectId parent, std::string_view segment) {
  if (!segment.starts_with('@') || segment.ends_with(']')) return step_by_name(parent, segment);
  const std::size_t dot = segment.rfind('.');
  const std::optional<std::size_t> index =
      dot == std::string_view::npos ? std::nullopt : parse_index(segment.substr(dot + 1));
  const std::string_view name = segment.substr(1, index ? dot - 1 : std::string_view::npos);
  for (FeatureId feature : model_->objects.class_of(parent).containments) {
    const Feature& containment = model_->metamodel.features[feature];
    if (containment.name != name || (containment.holds_list && !index)) continue;
    const std::span<const Value> children = model_->objects.values(parent, feature);
    const std::size_t position = index.value_or(0);
    if (position < children.size() && children[position].is_object()) return children[position].id();
  }
  return no_id;
}

ObjectId FragmentFinder::step_by_name(ObjectId parent, std::string_view segment) {
  auto [entry, is_new] = named_children_.try_emplace(parent);
  absl::flat_hash_map<std::string, ObjectId>& children = entry->second;
  if (is_new) {
    absl::flat_hash_map<std::string, std::size_t> namesakes;
    for (ObjectId child : children_of(model_->objects, parent)) {
      const std::string named = named_segment(*model_, child);
      if (!named.empty()) children.try_emplace(comparable(numbered(named, namesakes[named]++)), child);
    }
  }
  auto found = children.find(comparable(segment));
  return found == children.end() ? no_id : found->second;
}

std::string identifier_of(const ObjectStore& objects, ObjectId id) {
  const FeatureId identifier = objects.class_of(id).identifier;
  if (identifier == no_id) return "";
  const Value value = objects.value(id, identifier);
  return value == objects.metamodel().features[identifier].initial ? "" : value_text(objects, value);
}

std::string fragment_of(const Model& model, ObjectId id) {
  const ObjectStore& objects = model.objects;
  if (!objects.object(id).name.is_null()) return std::string(objects.text_of(objects.object(id).name));
  const Document& document = model.document_of(id);
  auto known = document.identifiers.find(identifier_of(objects, id));
  if (known != document.identifiers.end() && known->second == id) return known->first;

  std::vector<std::string> segments;
  for (; objects.object(id).container != no_id; id = objects.object(id).container) {
    if (&model.document_of(objects.object(id).container) != &document) break;
    segments.push_back(segment_of(model, id));
  }
  std::string path = "/";
  if (document.roots.size() > 1) path += std::to_string(position_in(document.roots, id, std::identity()));
  for (; !segments.empty(); segments.pop_back()) path += "/" + segments.back();
  return path;
}

}  // namespace lazuli::model
