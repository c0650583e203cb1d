#include "ocl/model/writing/outside_names.h"

#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>

#include <algorithm>

#include "ocl/model/text.h"
#include "ocl/model/xmi/fragments.h"
#include "ocl/model/xmi/uri.h"

namespace lazuli::model {
namespace {

namespace fs = std::filesystem;

// Tools that allow a package no nsURI write its name instead.
const std::string& namespace_of(const Package& package) {
  return package.uri.empty() ? package.name : package.uri;
}

}  // namespace

const std::string& OutsideNames::of_class(ClassifierId type) {
  if (!class_names_[type].empty()) return class_names_[type];
  const Classifier& classifier = model_.metamodel.classifiers[type];
  if (!namespaces_.contains(classifier.package))
    namespaces_.emplace(classifier.package, make_namespace(type));
  return class_names_[type] = namespaces_[classifier.package].prefix + ":" + classifier.name;
}

std::string OutsideNames::free_prefix(const Package& package) const {
  const auto is_allowed = [](const std::string& name) {
    return is_xml_name(name) && !absl::StartsWithIgnoreCase(name, "xml");
  };
  const std::string stem = is_allowed(package.prefix) ? package.prefix
                           : is_allowed(package.name) ? package.name
                                                      : "model";
  std::string prefix = stem;
  const auto has_it = [&](const auto& entry) { return entry.second.prefix == prefix; };
  for (int number = 1; prefix == "xmi" || prefix == "xsi" || std::ranges::any_of(namespaces_, has_it);
       ++number)
    prefix = stem + "_" + std::to_string(number);
  return prefix;
}

OutsideNames::Namespace OutsideNames::make_namespace(ClassifierId member) {
  const Classifier& classifier = model_.metamodel.classifiers[member];
  const std::vector<Package>& packages = model_.metamodel.packages;
  const Package& package = packages[classifier.package];
  Namespace made = {free_prefix(package), namespace_of(package)};
  if (package.built_in) return made;
  const Document& document = model_.documents[package.document];
  const ObjectId definition = model_.objects.object(classifier.definition).container;
  made.location = document.roots == std::vector{definition} ? uri_of_document(document) : uri_of(definition);
  // A namespace that an earlier package has, or that cannot stand in a list, gives way to the location.
  const bool is_taken = std::any_of(
      packages.begin(), packages.begin() + classifier.package,
      [&](const Package& other) { return !other.is_use_model && namespace_of(other) == made.uri; });
  if (is_taken || made.uri.empty() || std::ranges::any_of(made.uri, is_space)) made.uri = made.location;
  return made;
}

void OutsideNames::declare(XmlWriter& xml) const {
  std::string locations;
  for (const auto& [package, each] : namespaces_) {
    xml.attribute("xmlns:" + each.prefix, each.uri);
    if (!each.location.empty()) locations += (locations.empty() ? "" : " ") + each.uri + " " + each.location;
  }
  if (!locations.empty()) xml.attribute("xsi:schemaLocation", locations);
}

std::string OutsideNames::uri_of_document(const Document& document) const {
  if (document.kind == Document::Kind::BuiltIn) return document.path;
  const fs::path location = document.location;
  std::error_code error;
  const fs::path real_folder = fs::canonical(location.parent_path(), error);
  const fs::path path = error ? location : real_folder / location.filename();
  std::string uri;
  for (const fs::path& segment : path.lexically_relative(folder_)) {
    const std::string encoded = percent_encoded(segment.native());
    uri += (uri.empty() ? "" : "/") + absl::StrReplaceAll(encoded, {{"?", "%3F"}});
  }
  return uri;
}

const std::string& OutsideNames::uri_of(ObjectId id) {
  auto [entry, is_new] = uris_.try_emplace(id);
  if (is_new) entry->second = uri_of_document(model_.document_of(id)) + "#" + fragment_of(model_, id);
  return entry->second;
}

}  // namespace lazuli::model
