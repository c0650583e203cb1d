#include "ocl/model/model.h"

#include <filesystem>
#include <utility>

#include "ocl/model/text.h"
#include "ocl/model/xmi/fragments.h"

namespace lazuli::model {
namespace {

std::string name_of_link(const Model& model, ObjectId id) {
  const Classifier& association = model.objects.class_of(id);
  std::string ends;
  for (FeatureId end : association.ends) {
    const Value object = model.objects.value(id, end);
    ends += (ends.empty() ? "" : ", ") + (object.is_object() ? name_of(model, object.id()) : "null");
  }
  return association.name + "(" + ends + ")";
}

bool names_file(std::string_view name, const Document& document) {
  return name == document.path || document.location.ends_with("/" + std::string(name));
}

// "//@books.0" still names its object when its file has been merged with others that have no such path.
ObjectId find_below_one_root(const Model& model, DocumentId document, std::string_view fragment) {
  FragmentFinder finder(model);
  ObjectId found = no_id;
  for (std::size_t root = 1; root < model.documents[document].roots.size(); ++root) {
    const ObjectId object =
        finder.find(document, "/" + std::to_string(root) + std::string(fragment.substr(1)));
    if (object != no_id && std::exchange(found, object) != no_id) return no_id;
  }
  return found;
}

}  // namespace

DocumentId Model::add_document(Document::Kind kind, std::string path) {
  std::error_code ignored;
  std::string location = std::filesystem::absolute(path, ignored).lexically_normal();
  documents.push_back({kind, std::move(path), kind == Document::Kind::BuiltIn ? "" : std::move(location)});
  return static_cast<DocumentId>(documents.size() - 1);
}

std::string name_of(const Model& model, ObjectId id) {
  if (model.objects.class_of(id).is_plain_association) return name_of_link(model, id);
  const Document& own = model.document_of(id);
  const std::string fragment = fragment_of(model, id);
  bool is_clear = own.holds_instances();
  for (DocumentId other = 0; is_clear && other < model.documents.size(); ++other) {
    if (&model.documents[other] == &own || model.documents[other].kind != Document::Kind::Instances) continue;
    const ObjectId namesake = FragmentFinder(model).find(other, fragment);
    is_clear = namesake == no_id || fragment_of(model, namesake) != fragment;
  }
  return is_clear ? fragment : own.path + "#" + fragment;
}

std::vector<ObjectId> objects_named(const Model& model, std::string_view name) {
  if (auto known = model.script_objects.find(key(name));
      known != model.script_objects.end() && !model.objects.object(known->second).is_destroyed) {
    return {known->second};
  }
  const std::size_t hash = name.rfind('#');
  const std::string_view file = hash == std::string_view::npos ? "" : name.substr(0, hash);
  const std::string_view fragment = name.substr(hash + 1);
  std::vector<ObjectId> found;
  std::vector<ObjectId> exact;  // "/" also leads to the first of several roots, whose own name is "/0".
  for (DocumentId id = 0; id < model.documents.size(); ++id) {
    const Document& document = model.documents[id];
    if (file.empty() ? document.kind != Document::Kind::Instances : !names_file(file, document)) continue;
    ObjectId object = FragmentFinder(model).find(id, fragment);
    if (object == no_id && fragment.starts_with("//")) object = find_below_one_root(model, id, fragment);
    if (object == no_id || model.objects.object(object).is_destroyed) continue;
    found.push_back(object);
    if (fragment_of(model, object) == fragment) exact.push_back(object);
  }
  return exact.empty() ? found : exact;
}

}  // namespace lazuli::model
