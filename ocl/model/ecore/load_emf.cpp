#include "ocl/model/ecore/load_emf.h"

#include <filesystem>

#include "ocl/model/ecore/built_in.h"
#include "ocl/model/ecore/ecore_objects.h"
#include "ocl/model/ecore/translator.h"
#include "ocl/model/extents.h"
#include "ocl/model/xmi/xmi_reader.h"

namespace lazuli::model {
namespace {

std::size_t size_of(const std::vector<std::string>& paths) {
  std::size_t total = 0;
  for (const std::string& path : paths) {
    std::error_code unknown;
    const std::size_t size = std::filesystem::file_size(path, unknown);
    total += unknown ? 0 : size;
  }
  return total;
}

// Metamodels refer to each other by nsURI too, before any of them is translated.
void note_namespaces(Model& model, DocumentId document) {
  const EcoreObjects ecore(model);
  std::vector<ObjectId> waiting = model.documents[document].roots;
  while (!waiting.empty()) {
    const ObjectId package = waiting.back();
    waiting.pop_back();
    if (!ecore.is_a(package, "EPackage")) continue;
    model.documents[document].namespaces.push_back(ecore.text(package, "nsURI"));
    for (ObjectId child : children_of(model.objects, package)) waiting.push_back(child);
  }
}

void read_documents(Model& model, Document::Kind kind, const std::vector<std::string>& paths, Faults& faults,
                    const std::function<void(std::size_t)>& advance) {
  const ObjectId first = model.objects.size();
  References references(model, faults);
  for (const std::string& path : paths) {
    const DocumentId document = model.add_document(kind, path);
    read_xmi(model, document, references, faults, advance);
    if (kind == Document::Kind::Metamodel) note_namespaces(model, document);
  }
  faults.stop_if_any();
  references.resolve(first);
  EcoreObjects(model).complete(first);
}

}  // namespace

bool load_emf(Model& model, const std::vector<std::string>& metamodels,
              const std::vector<std::string>& instances, Diagnostics& diagnostics,
              const LoadProgress& progress) {
  const std::size_t total = size_of(metamodels) + size_of(instances);
  std::size_t done = 0;
  auto advance = [&](std::size_t bytes) {
    done += bytes;
    if (progress) progress(done, total);
  };
  Faults faults(model, diagnostics);
  try {
    add_built_in_packages(model);
    read_documents(model, Document::Kind::Metamodel, metamodels, faults, advance);
    translate_ecore(model, faults);
    model.first_instance = model.objects.size();
    model.objects.reserve_for_file(size_of(instances));
    read_documents(model, Document::Kind::Instances, instances, faults, advance);
    return true;
  } catch (const LoadAbandoned&) {
    return false;
  }
}

}  // namespace lazuli::model
