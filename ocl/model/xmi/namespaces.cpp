#include "ocl/model/xmi/namespaces.h"

#include <utility>

#include "ocl/model/text.h"
#include "ocl/model/xmi/uri.h"

namespace lazuli::model {
namespace {

Namespaces::Vocabulary vocabulary_at(std::string_view uri) {
  if (uri == "http://www.w3.org/2001/XMLSchema-instance") return Namespaces::Vocabulary::SchemaInstance;
  for (std::string_view start : {"http://www.omg.org/XMI", "http://schema.omg.org/spec/XMI/",
                                 "http://www.omg.org/spec/XMI/", "https://www.omg.org/spec/XMI/"}) {
    if (uri.starts_with(start)) return Namespaces::Vocabulary::Xmi;
  }
  return Namespaces::Vocabulary::Model;
}

}  // namespace

Namespaces::Name Namespaces::split(std::string_view qualified) {
  const std::size_t colon = qualified.find(':');
  if (colon == std::string_view::npos) return {{}, qualified};
  return {qualified.substr(0, colon), qualified.substr(colon + 1)};
}

std::size_t Namespaces::enter(const char* const* attributes) {
  const std::size_t mark = bindings_.size();
  for (; *attributes != nullptr; attributes += 2) {
    if (attributes[0][0] != 'x') continue;
    const Name name = split(attributes[0]);
    if (name.prefix == "xmlns") {
      bind(name.local, attributes[1]);
    } else if (name.prefix.empty()) {
      if (name.local == "xmlns") bind("", attributes[1]);
    } else if (name.local == "noNamespaceSchemaLocation") {
      locations_[""] = attributes[1];
    } else if (name.local == "schemaLocation") {
      for (std::string_view pairs = attributes[1]; !pairs.empty();) {
        const std::string uri(take_word(pairs));
        locations_.try_emplace(uri, take_word(pairs));
      }
    }
  }
  return mark;
}

void Namespaces::bind(std::string_view prefix, std::string_view uri) {
  const std::size_t hidden = std::exchange(innermost_[std::string(prefix)], bindings_.size() + 1);
  bindings_.push_back({std::string(prefix), std::string(uri), vocabulary_at(uri), hidden});
  classes_.clear();
}

void Namespaces::leave(std::size_t mark) {
  if (mark == bindings_.size()) return;
  for (; bindings_.size() > mark; bindings_.pop_back())
    innermost_[bindings_.back().prefix] = bindings_.back().hidden;
  classes_.clear();
}

const Namespaces::Binding* Namespaces::binding_of(std::string_view prefix) const {
  const auto place = innermost_.find(key(prefix));
  return place == innermost_.end() || place->second == 0 ? nullptr : &bindings_[place->second - 1];
}

Namespaces::Vocabulary Namespaces::vocabulary_of(std::string_view prefix) const {
  if (const Binding* binding = binding_of(prefix)) return binding->vocabulary;
  // EMF knows these two without a declaration.
  if (prefix == "xmi") return Vocabulary::Xmi;
  if (prefix == "xsi") return Vocabulary::SchemaInstance;
  return prefix == "xml" || prefix == "xmlns" ? Vocabulary::Xml : Vocabulary::Model;
}

// A location names a file, and may go on to name a package in it, as in "a.ecore#//sub".
std::vector<PackageId> Namespaces::packages_at(std::string_view location) const {
  std::vector<PackageId> found;
  const std::size_t hash = location.find('#');
  const DocumentId document = find_document(model_, document_, location.substr(0, hash));
  const std::string_view name =
      hash == std::string_view::npos ? "" : location.substr(location.rfind('/') + 1);
  const bool names_root = name.find_first_not_of("0123456789") == std::string_view::npos;
  for (PackageId id = 0; id < model_.metamodel.packages.size() && document != no_id; ++id) {
    const Package& package = model_.metamodel.packages[id];
    if (package.document != document) continue;
    if (names_root ? package.parent == no_id : package.name == name) found.push_back(id);
  }
  return found;
}

std::vector<PackageId> Namespaces::packages_of(std::string_view uri) const {
  std::vector<PackageId> found;
  for (PackageId id = 0; id < model_.metamodel.packages.size(); ++id) {
    const Package& package = model_.metamodel.packages[id];
    // Tools that allow a package no nsURI write its name instead, or no namespace.
    if (package.uri == uri || (package.uri.empty() && package.name == uri)) found.push_back(id);
  }
  auto location = locations_.find(key(uri));
  if (found.empty() && location != locations_.end()) found = packages_at(location->second);
  return found.empty() && !uri.empty() ? packages_at(uri) : found;
}

ClassifierId Namespaces::find_class(std::string_view qualified) {
  if (auto known = classes_.find(key(qualified)); known != classes_.end()) return known->second;
  const Name name = split(qualified);
  const Binding* binding = binding_of(name.prefix);
  if (binding == nullptr && !name.prefix.empty()) return no_id;
  for (PackageId package : packages_of(binding != nullptr ? binding->uri : "")) {
    const ClassifierId found = model_.metamodel.find_classifier(package, name.local);
    if (found == no_id || !model_.metamodel.classifiers[found].is_class()) continue;
    classes_.emplace(std::string(qualified), found);
    return found;
  }
  return no_id;
}

std::string Namespaces::why_not(std::string_view qualified) const {
  const Name name = split(qualified);
  const Binding* binding = binding_of(name.prefix);
  if (binding == nullptr && !name.prefix.empty()) {
    return "the prefix " + quote(name.prefix) + " is not declared; add an xmlns attribute for it";
  }
  const std::string uri = binding != nullptr ? binding->uri : "";
  const std::vector<PackageId> packages = packages_of(uri);
  if (!packages.empty()) {
    return "the package " + quote(model_.metamodel.packages[packages.front()].name) + " has no class " +
           quote(name.local) + suggestion(name.local, model_.metamodel.classifier_names());
  }
  if (uri.empty()) return quote(qualified) + " has no namespace to tell its metamodel; is this an XMI file?";
  auto location = locations_.find(uri);
  return "no metamodel with the nsURI " + quote(uri) + " was given; add " +
         (location == locations_.end() ? "its .ecore file" : quote(location->second)) +
         " to the command line";
}

}  // namespace lazuli::model
