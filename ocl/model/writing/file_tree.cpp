#include "ocl/model/writing/file_tree.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include <algorithm>

#include "ocl/model/extents.h"
#include "ocl/model/places.h"
#include "ocl/model/text.h"
#include "ocl/model/xmi/fragments.h"

namespace lazuli::model {
namespace {

// In a list of references, EMF takes a word with a colon for a type, and one with `#` for a URI.
bool can_be_referred_to(std::string_view id) {
  return !id.empty() && id.front() != '/' && id.find_first_of(" \t\r\n#:?%") == std::string_view::npos;
}

bool is_plain_name(std::string_view name) {
  return !name.empty() && std::ranges::all_of(name, [](char c) {
    return absl::ascii_isalnum(c) || c == '_' || (c & 0x80) != 0;
  });
}

}  // namespace

FileTree::FileTree(const Model& model, const std::vector<DocumentId>& documents, Diagnostics& diagnostics)
    : model_(model), objects_(model.objects), nodes_(objects_.size()) {
  std::vector<bool> is_wanted(model.documents.size());
  for (const DocumentId document : documents) is_wanted[document] = true;
  grow(is_wanted);
  claim_ids(diagnostics);
  claim_identifiers(diagnostics);
  shorten_long_paths();
}

void FileTree::grow(const std::vector<bool>& is_wanted) {
  const auto belongs = [&](ObjectId id) {
    return id != no_id && !objects_.object(id).is_destroyed && is_wanted[objects_.object(id).document];
  };
  for (ObjectId id = 0; id < objects_.size(); ++id) {
    if (!belongs(id) || belongs(objects_.object(id).container)) continue;
    nodes_[id].position = static_cast<std::uint32_t>(roots_.size());
    roots_.push_back(id);
  }
  for (std::vector<ObjectId> waiting(roots_.rbegin(), roots_.rend()); !waiting.empty();) {
    const ObjectId parent = waiting.back();
    waiting.pop_back();
    nodes_[parent].rank = static_cast<std::uint32_t>(order_.size());
    order_.push_back(parent);
    const auto first_child = static_cast<std::ptrdiff_t>(waiting.size());
    for (const FeatureId containment : objects_.class_of(parent).containments) {
      std::uint32_t position = 0;
      for (const Value value : objects_.values(parent, containment)) {
        const ObjectId child = value.id();
        if (objects_.object(child).is_destroyed) continue;
        if (belongs(child) && is_held_by(objects_, child, parent, containment) &&
            nodes_[child].position == no_id) {
          nodes_[child] = {.position = position, .depth = nodes_[parent].depth + 1};
          waiting.push_back(child);
        }
        ++position;
      }
    }
    std::reverse(waiting.begin() + first_child, waiting.end());
    if (objects_.is_kind_of(parent, model_.ecore.model_element)) find_named_children(parent);
  }
  for (ObjectId id = 0; id < objects_.size(); ++id) {
    if (belongs(id) && !has(id)) cut_off_.push_back(id);
  }
}

// Ecore's own elements are known by their names, as in "//Book/title", where those are clear.
void FileTree::find_named_children(ObjectId parent) {
  const ClassifierId named = model_.metamodel.features[model_.ecore.name].owner;
  absl::flat_hash_set<absl::string_view> seen;
  for (const ObjectId child : children_of(objects_, parent)) {
    const Value name = objects_.is_kind_of(child, named) ? objects_.value(child, model_.ecore.name) : Value();
    if (name.is_null() || !seen.insert(key(objects_.text_of(name))).second) continue;
    nodes_[child].has_name_as_segment =
        is_plain_name(objects_.text_of(name)) &&
        model_.metamodel.features[objects_.object(child).containment].keys.empty();
  }
}

void FileTree::give_fresh_id(ObjectId id, std::string_view stem) {
  std::string fresh;
  do {
    fresh = absl::StrCat(key(stem), "_", ++last_suffix_);
  } while (!owners_.try_emplace(fresh, id).second);
  nodes_[id].known = can_be_referred_to(fresh) ? Known::ById : Known::ByPath;
  fresh_ids_[id] = std::move(fresh);
}

void FileTree::claim_ids(Diagnostics& diagnostics) {
  std::vector<ObjectId> namesakes;
  for (const ObjectId id : order_) {
    const std::string_view name = id_of(id);
    if (name.empty()) continue;
    if (!owners_.try_emplace(key(name), id).second) {
      namesakes.push_back(id);
    } else if (can_be_referred_to(name)) {
      nodes_[id].known = Known::ById;
    }
  }
  if (namesakes.empty()) return;
  const std::string_view first = id_of(namesakes.front());
  for (const ObjectId id : namesakes) give_fresh_id(id, id_of(id));
  diagnostics.warning(
      Places(model_).of_object(namesakes.front(), first),
      "another file also has the xmi:id " + quote(first) + ", so this object is written as " +
          quote(id_of(namesakes.front())) +
          (namesakes.size() == 1 ? "" : "; " + counted(namesakes.size(), "object") + " are renamed in all"));
}

void FileTree::claim_identifiers(Diagnostics& diagnostics) {
  bool has_warned = false;
  for (const ObjectId id : order_) {
    const std::string identifier = identifier_of(objects_, id);
    if (identifier.empty()) continue;
    const ObjectId owner = owners_.try_emplace(identifier, id).first->second;
    if (owner == id) {
      // Java may spell any other value in its own way, and would then not find the object.
      const Classifier& type =
          model_.metamodel
              .classifiers[model_.metamodel.features[objects_.class_of(id).identifier].type.classifier];
      const bool is_plain = type.primitive == Primitive::String || type.primitive == Primitive::Integer;
      if (id_of(id).empty() && is_plain && can_be_referred_to(identifier))
        nodes_[id].known = Known::ByIdentifier;
    } else if (objects_.object(owner).document != objects_.object(id).document &&
               !std::exchange(has_warned, true)) {
      diagnostics.warning(Places(model_).of_object(id, identifier),
                          "another file also has the ID " + quote(identifier) +
                              ", so it is not unique in the output; references to this object use its path");
    }
  }
}

// The paths into a chain of containers grow with the square of its length, and ids do not.
void FileTree::shorten_long_paths() {
  constexpr std::uint32_t deep = 64;
  constexpr std::size_t most_segments = 10'000'000;
  if (std::ranges::none_of(order_, [&](ObjectId id) { return nodes_[id].depth > deep; })) return;
  std::vector<ObjectId> targets;
  std::size_t segments = 0;
  for (const ObjectId id : order_) {
    for (const FeatureId feature : objects_.class_of(id).slots) {
      if (model_.metamodel.features[feature].is_containment) continue;
      for (const Value value : objects_.values(id, feature)) {
        if (!value.is_object() || nodes_[value.id()].depth <= deep || !id_of(value.id()).empty()) continue;
        if (nodes_[value.id()].known != Known::ByPath) continue;
        targets.push_back(value.id());
        segments += nodes_[value.id()].depth;
      }
    }
  }
  if (segments <= most_segments) return;
  for (const ObjectId id : targets) {
    if (nodes_[id].known == Known::ByPath) give_fresh_id(id, "");
  }
}

bool FileTree::nests(ObjectId parent, FeatureId containment, std::uint32_t position, ObjectId child) const {
  return has(child) && is_held_by(objects_, child, parent, containment) && nodes_[child].position == position;
}

std::string_view FileTree::id_of(ObjectId id) const {
  if (!fresh_ids_.empty()) {
    if (const auto fresh = fresh_ids_.find(id); fresh != fresh_ids_.end()) return fresh->second;
  }
  const Value name = objects_.object(id).name;
  return name.is_null() ? "" : objects_.text_of(name);
}

void FileTree::append_fragment(ObjectId id, std::string& out) const {
  if (nodes_[id].known != Known::ByPath) {
    out += nodes_[id].known == Known::ById ? std::string(id_of(id)) : identifier_of(objects_, id);
    return;
  }
  for (; nodes_[id].depth > 0; id = objects_.object(id).container) path_.push_back(id);
  out += '/';
  if (roots_.size() > 1) absl::StrAppend(&out, nodes_[id].position);
  for (; !path_.empty(); path_.pop_back()) {
    const ObjectId step = path_.back();
    out += '/';
    if (nodes_[step].has_name_as_segment) {
      out += objects_.text_of(objects_.value(step, model_.ecore.name));
      continue;
    }
    const Feature& containment = model_.metamodel.features[objects_.object(step).containment];
    out += '@';
    out += containment.name;
    if (containment.holds_list) absl::StrAppend(&out, ".", nodes_[step].position);
  }
}

}  // namespace lazuli::model
