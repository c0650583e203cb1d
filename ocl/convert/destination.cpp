#include "ocl/convert/destination.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <fstream>

#include "ocl/convert/ecore_builder.h"
#include "ocl/convert/from_use.h"
#include "ocl/model/text.h"
#include "ocl/model/writing/xmi_writer.h"

namespace lazuli::ocl {

using model::DocumentId;
using model::Model;
using model::ObjectId;

namespace {

namespace fs = std::filesystem;

std::string lower_extension(const fs::path& path) { return absl::AsciiStrToLower(path.extension().string()); }

[[noreturn]] void refuse(const OutputPath& path, const std::string& cause) {
  throw OutputError(OutputError::Kind::BadPath, path.name(), cause);
}

// Nobody named the .ecore file beside an output, so only one that an earlier conversion wrote is replaced.
bool is_someones_own(const OutputPath& classes) {
  if (classes.is_stream()) return false;
  std::string start(4096, '\0');
  std::ifstream file(classes.name(), std::ios::binary);
  file.read(start.data(), std::ssize(start));
  return file.gcount() > 0 && start.find(std::string("nsURI=\"") + use_uri_prefix) == std::string::npos;
}

std::vector<DocumentId> documents_of(const Model& model, bool instances) {
  std::vector<DocumentId> found;
  for (DocumentId id = 0; id < model.documents.size(); ++id) {
    const model::Document& document = model.documents[id];
    if (instances ? document.holds_instances() : document.kind == model::Document::Kind::Metamodel)
      found.push_back(id);
  }
  return found;
}

bool has_use_classes(const Model& model) {
  return std::ranges::any_of(model.metamodel.packages, &model::Package::is_use_model);
}

bool has_instances(const Model& model, const std::function<bool(ObjectId)>& counts) {
  for (ObjectId id = model.first_instance; id < model.objects.size(); ++id) {
    if (!model.objects.object(id).is_destroyed && counts(id)) return true;
  }
  return false;
}

bool has_instances(const Model& model) {
  return has_instances(model, [](ObjectId /*id*/) { return true; });
}

bool has_packages_as_instances(const Model& model) {
  if (model.ecore.package == model::no_id) return false;
  const model::ClassifierId package = model.metamodel.find_classifier(model.ecore.package, "EPackage");
  return has_instances(model, [&](ObjectId id) {
    return model.objects.object(id).container == model::no_id && model.objects.is_kind_of(id, package);
  });
}

}  // namespace

Destination::Destination(const std::string& path, std::vector<std::string> inputs)
    : path_(path), inputs_(std::move(inputs)) {
  const std::string extension = lower_extension(path);
  for (const std::string_view other : {".use", ".soil", ".cmd", ".ocl", ".maude", ".mola"}) {
    if (extension == other)
      refuse(path_, "the output is XMI, which no " + extension + " file holds; name an .xmi file");
  }
  const auto is_use = [](const std::string& input) { return lower_extension(input) == ".use"; };
  protect(inputs_, std::ranges::any_of(inputs_, is_use));
}

bool Destination::is_ecore() const { return lower_extension(path_.name()) == ".ecore"; }

OutputPath Destination::companion() const {
  return OutputPath(fs::path(path_.name()).replace_extension(".ecore"));
}

void Destination::protect(const std::vector<std::string>& inputs, bool has_use_classes) const {
  const auto find = [&](const OutputPath& path) {
    return std::ranges::find_if(inputs, [&](const std::string& input) { return path.is_file(input); });
  };
  if (const auto input = find(path_); input != inputs.end())
    refuse(path_, "it is the input " + model::quote(*input) + "; choose another name");
  if (path_.is_stream() || is_ecore() || !has_use_classes) return;
  const OutputPath classes = companion();
  if (const auto input = find(classes); input != inputs.end())
    refuse(classes, "the classes would go there, but it is the input " + model::quote(*input) +
                        "; choose another name");
  if (is_someones_own(classes))
    refuse(
        classes,
        "the classes would go there, but it was not made from a USE model; move it, or choose another name");
  if (path_.is_file(classes.name())) refuse(classes, "it is the same file as " + model::quote(path_.name()));
}

void Destination::protect(const Model& model) const {
  std::vector<std::string> inputs = inputs_;
  for (const model::Document& document : model.documents) inputs.push_back(document.location);
  protect(inputs, has_use_classes(model));
}

bool Destination::write(const Model& model, const std::vector<Part>& parts, Diagnostics& diagnostics) {
  // What has gone into a stream cannot be taken back, so it is first written to nowhere.
  for (const Part& part : parts) {
    if (!part.path.is_stream()) continue;
    Diagnostics trial;
    if (write_xmi(
            model, part.documents, part.path.folder(), [](std::string_view /*bytes*/) {}, trial))
      continue;
    for (Diagnostic& each : trial.take()) diagnostics.add(std::move(each));
    return false;
  }
  std::optional<OutputFile> files[2];
  for (std::size_t i = 0; i < parts.size(); ++i) {
    OutputFile& file = files[i].emplace(parts[i].path);
    const auto sink = [&](std::string_view bytes) { file.write(bytes); };
    if (!write_xmi(model, parts[i].documents, parts[i].path.folder(), sink, diagnostics)) return false;
    file.finish();
  }
  for (std::optional<OutputFile>& file : files) {
    if (file) file->commit();
  }
  return true;
}

bool Destination::save_use(const Model& model, Diagnostics& diagnostics) const {
  const bool has_companion = !is_ecore() && !path_.is_stream();
  const OutputPath classes = has_companion ? companion() : path_;
  const std::unique_ptr<Model> converted =
      from_use(model, is_ecore() || has_companion ? classes.name() : "model.ecore", !is_ecore(), diagnostics);
  if (!converted) return false;
  std::vector<Part> parts;
  if (is_ecore() || has_companion) parts.push_back({classes, {documents_of(*converted, false).back()}});
  if (!is_ecore()) parts.push_back({path_, documents_of(*converted, true)});
  if (is_ecore() && has_instances(model))
    diagnostics.warning({}, "only the classes are written; name an .xmi file to have the objects too");
  if (!is_ecore() && !has_companion)
    diagnostics.warning({},
                        "only the objects are written; 'lazuli convert -o model.ecore' writes their classes");
  return write(*converted, parts, diagnostics);
}

bool Destination::save(const Model& model, Diagnostics& diagnostics) const {
  protect(model);
  const bool writes_made_packages = is_ecore() && has_packages_as_instances(model);
  if (has_use_classes(model) && !writes_made_packages) return save_use(model, diagnostics);
  if (is_ecore() && !writes_made_packages && has_instances(model))
    refuse(path_, "an .ecore file holds packages, and these objects are none; name an .xmi file");
  const auto is_from_use = [&](ObjectId id) {
    return model.metamodel.packages[model.objects.class_of(id).package].is_use_model;
  };
  if (has_instances(model, is_from_use))
    refuse(path_, "the objects of a USE model need an .ecore file beside their own; name an .xmi file");
  return write(model, {{path_, documents_of(model, !is_ecore() || writes_made_packages)}}, diagnostics);
}

bool Destination::convert(const Model& model, Diagnostics& diagnostics) const {
  if (has_use_classes(model) || !documents_of(model, true).empty()) return save(model, diagnostics);
  const std::vector<DocumentId> metamodels = documents_of(model, false);
  if (metamodels.empty()) {
    diagnostics.error({}, "there is nothing to write: give an .ecore, XMI or .use file");
    return false;
  }
  protect(model);
  return write(model, {{path_, metamodels}}, diagnostics);
}

}  // namespace lazuli::ocl
