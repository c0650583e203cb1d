#include "ocl/session/input_files.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "engine/source/read_source.h"
#include "ocl/model/text.h"
#include "ocl/model/use/script.h"
#include "ocl/model/xmi/uri.h"

namespace lazuli::ocl {
namespace {

namespace fs = std::filesystem;

std::string extension_of(const fs::path& path) { return absl::AsciiStrToLower(path.extension().string()); }

std::string without_fragment(const std::string& uri) { return uri.substr(0, uri.find('#')); }

fs::path beside(const Import& import) {
  return (fs::path(import.span.file->name()).parent_path() /
          model::percent_decoded(without_fragment(import.target)))
      .lexically_normal();
}

bool is_file(const fs::path& path) {
  std::error_code missing;
  return fs::is_regular_file(path, missing);
}

bool has_namesake(const fs::path& path, const std::vector<std::string>& paths) {
  return std::ranges::any_of(paths,
                             [&](const fs::path& given) { return given.filename() == path.filename(); });
}

// A script for USE's shell often begins by opening its model. Its errors are reported when it runs.
std::optional<fs::path> model_opened_by(const std::string& script) {
  Diagnostics ignored;
  const SourcePtr file = is_file(script) ? read_source(script, ignored) : nullptr;
  if (!file) return std::nullopt;
  try {
    const auto first = model::ScriptReader(file, ignored).next();
    if (!first || first->empty() || first->front().kind != model::ScriptStatement::Kind::Open)
      return std::nullopt;
    const fs::path path = fs::path(script).parent_path() / first->front().name.text;
    return extension_of(path) == ".use" && is_file(path) ? std::optional(path) : std::nullopt;
  } catch (const model::ReadError&) {
    return std::nullopt;
  }
}

// What the user gave goes before a namesake that happens to lie beside the importing file.
bool wants_loading(const Import& import, const std::vector<std::string>& paths) {
  const fs::path path = beside(import);
  const std::string extension = extension_of(path);
  if (extension != ".ocl" && extension != ".ecore" && extension != ".use") return false;
  return is_file(path) && (extension == ".ocl" || !has_namesake(path, paths));
}

}  // namespace

InputFiles InputFiles::sort(const std::vector<std::string>& given, Dialect dialect, Diagnostics& diagnostics,
                            Diagnostics& clause_errors) {
  InputFiles files;
  std::vector<std::string> paths = given;
  std::set<fs::path> seen;
  for (std::size_t next = 0; next < paths.size(); ++next) {
    const std::string path = paths[next];
    const std::string extension = extension_of(path);
    if (extension == ".soil" || extension == ".cmd") {
      files.scripts.push_back(path);
      if (const auto opened = model_opened_by(path); opened && !has_namesake(*opened, paths))
        paths.push_back(*opened);
      continue;
    }
    std::error_code missing;
    const fs::path identity = fs::canonical(path, missing);
    if (!missing && !seen.insert(identity).second) continue;
    if (extension != ".ocl" && extension != ".maude") {
      (extension == ".ecore" ? files.ecore
       : extension == ".use" ? files.use
                             : files.instances)
          .push_back(path);
      continue;
    }
    const SourcePtr source = read_source(path, diagnostics);
    if (!source) continue;
    if (extension == ".maude") {
      files.equations.push_back(source);
      continue;
    }
    for (const Import& import :
         files.documents.emplace_back(parse_document(source, dialect, clause_errors)).imports) {
      if (wants_loading(import, paths)) paths.push_back(beside(import));
    }
  }
  return files;
}

void resolve_imports(const std::vector<Document>& documents, model::Model& model, Diagnostics& diagnostics) {
  for (const Document& document : documents) {
    for (const Import& import : document.imports) {
      const std::string uri = without_fragment(import.target);
      const model::DocumentId file = model::find_document(model, fs::path(import.span.file->name()), uri);
      bool is_known = is_file(beside(import)) || uri.starts_with("http://www.eclipse.org/ocl/");
      const bool names_package = std::ranges::count(model.metamodel.packages, uri, &model::Package::uri) > 0;
      for (model::Package& package : model.metamodel.packages) {
        const bool is_root_of_file =
            package.document == file && file != model::no_id && package.parent == model::no_id;
        if (names_package ? package.uri != uri : !is_root_of_file && package.name != uri) continue;
        if (!import.alias.empty()) package.aliases.push_back(import.alias);
        is_known = true;
      }
      if (is_known) continue;
      diagnostics.error(import.span,
                        model::quote(uri) +
                            " is not among the given files, nor beside this one; add it to the command line");
    }
  }
}

}  // namespace lazuli::ocl
