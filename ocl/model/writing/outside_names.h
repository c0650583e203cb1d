#pragma once

#include <absl/container/flat_hash_map.h>

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "ocl/model/model.h"
#include "ocl/model/writing/xml_writer.h"

namespace lazuli::model {

// How a file in some folder names what is outside it: classes by their packages' namespaces, and objects by
// their URIs.
class OutsideNames {
 public:
  OutsideNames(const Model& model, std::filesystem::path folder)
      : model_(model), folder_(std::move(folder)), class_names_(model.metamodel.classifiers.size()) {}

  // As in "library:Book". A class must have been asked for before the namespaces are declared.
  const std::string& of_class(ClassifierId type);

  // The attributes of the top element that bind each prefix, and tell where its package is.
  void declare(XmlWriter& xml) const;

  const std::string& uri_of(ObjectId id);

 private:
  struct Namespace {
    std::string prefix;
    std::string uri;
    std::string location;
  };

  Namespace make_namespace(ClassifierId member);
  std::string free_prefix(const Package& package) const;
  std::string uri_of_document(const Document& document) const;

  const Model& model_;
  std::filesystem::path folder_;
  std::vector<std::string> class_names_;
  std::map<PackageId, Namespace> namespaces_;
  absl::flat_hash_map<ObjectId, std::string> uris_;
};

}  // namespace lazuli::model
