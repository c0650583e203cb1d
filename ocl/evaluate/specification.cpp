#include "ocl/evaluate/specification.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "engine/modules/library.h"
#include "engine/source/embedded_file.h"
#include "engine/source/read_source.h"
#include "ocl/builtins/builtins.h"
#include "ocl/evaluate/stuck_calls.h"
#include "ocl/image/image.h"
#include "ocl/syntax/refusal.h"

namespace lazuli {
EmbeddedFiles ocl_spec_files();
EmbeddedFiles prelude_files();
}  // namespace lazuli

namespace lazuli::ocl {
namespace {

// Follows the `load` lines of the embedded files, as Maude would on disk.
void gather_embedded(const std::string& name, std::vector<SourcePtr>& sources) {
  const std::string path = "ocl-spec/" + name;
  const EmbeddedFiles files = ocl_spec_files();
  const auto file = std::ranges::find(files, path, &EmbeddedFile::path);
  if (file == files.end()) throw std::logic_error(path + " is not built in");
  if (file->text.find("\nload ") == std::string_view::npos) {
    sources.push_back(std::make_shared<SourceFile>(path, std::string(file->text)));
    return;
  }
  std::istringstream lines{std::string(file->text)};
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("load ")) gather_embedded(line.substr(5), sources);
  }
}

bool is_in(const std::vector<SourcePtr>& files, const Span& span) {
  return std::ranges::find(files, span.file) != files.end();
}

// An extension's equation takes the place of the library's with the same label. Returns those places.
std::vector<Span> replace_by_label(Module& module, const std::vector<SourcePtr>& library) {
  std::vector<Span> places;
  absl::flat_hash_set<std::string> labels;
  for (const auto& statement : module.statements) {
    const bool is_users =
        !is_in(library, statement->span) && !statement->span.file->name().starts_with("prelude/");
    if (is_users && !statement->label.empty()) labels.insert(statement->label);
  }
  std::erase_if(module.statements, [&](const auto& statement) {
    const bool replaced = is_in(library, statement->span) && labels.contains(statement->label);
    if (replaced) places.push_back(statement->span);
    return replaced;
  });
  return places;
}

// The text of a module that includes OCL and each module of the extensions that builds on OCL's values.
SourcePtr define_extensions(Library& library, const std::vector<SourcePtr>& extensions,
                            Diagnostics& diagnostics) {
  std::string imports;
  for (const SourcePtr& file : extensions) {
    const std::size_t before = imports.size();
    const int errors = diagnostics.error_count();
    for (const std::string& name : library.define_all(file, diagnostics)) {
      const auto module = library.flatten(name, diagnostics);
      if (module && module->signature.sorts().find("Body")) imports += "  including " + name + " .\n";
    }
    if (imports.size() == before && diagnostics.error_count() == errors) {
      diagnostics.error({file, 0, 0}, "no module here extends OCL; write `including OCL .` in one");
    }
  }
  return std::make_shared<SourceFile>("<extensions>", "fmod OCL-EXTENDED is\n  including OCL .\n" + imports +
                                                          std::string(stuck_declarations) + "endfm\n");
}

std::shared_ptr<const Module> from_image(bool strict, const std::vector<SourcePtr>& sources) {
  return std::make_shared<Module>(
      read_image(library_image(strict), [&](const std::string& name) -> SourcePtr {
        const auto own = std::ranges::find(sources, name, &SourceFile::name);
        if (own != sources.end()) return *own;
        const EmbeddedFiles prelude = prelude_files();
        const auto file = std::ranges::find(prelude, name, &EmbeddedFile::path);
        if (file == prelude.end()) throw std::logic_error(name + " is not built in");
        return std::make_shared<SourceFile>(name, std::string(file->text));
      }));
}

// For a library that is edited or extended. False after reporting errors.
bool elaborate(Specification& specification, const SpecificationOptions& options, Diagnostics& diagnostics) {
  const int errors = diagnostics.error_count();
  std::vector<SourcePtr>& sources = specification.sources;
  Library library;
  for (SourcePtr& file : sources) {
    const std::string copy = options.folder + file->name().substr(file->name().find('/'));
    // A copy from version 0.1 lacks this file, and needs it for nothing but MOLA.
    const bool is_absent = copy.ends_with("/mola.maude") && !std::filesystem::exists(copy);
    if (!options.folder.empty() && !is_absent) file = read_source(copy, diagnostics);
    if (!file) return false;
    library.define_all(file, diagnostics);
  }
  const std::vector<SourcePtr> own = sources;
  const bool is_extended = !options.extensions.empty();
  if (is_extended) {
    sources.insert(sources.end(), options.extensions.begin(), options.extensions.end());
    sources.push_back(define_extensions(library, options.extensions, diagnostics));
    if (diagnostics.error_count() > errors) return false;
    library.define_all(sources.back(), diagnostics);
  }
  specification.module = library.flatten(is_extended ? "OCL-EXTENDED" : "OCL", diagnostics);
  if (!specification.module || diagnostics.error_count() > errors) return false;
  if (!is_extended) return true;
  auto module = std::make_shared<Module>(*specification.module);
  specification.replaced = replace_by_label(*module, own);
  refuse_stuck_calls(*module, options.extensions);
  specification.module = module;
  return true;
}

std::shared_ptr<const BuiltinTable> make_builtins(const Signature& signature,
                                                  const SpecificationOptions& options) {
  const Builder library(signature);
  auto table = std::make_shared<BuiltinTable>(standard_builtins());
  add_regex_builtins(*table, library);
  add_stuck_builtin(*table);
  if (options.add_builtins) options.add_builtins(*table, library);
  if (options.twins) {
    add_table_twins(*table, library);
    add_string_twins(*table);
  }
  return table;
}

}  // namespace

std::shared_ptr<const Specification> Specification::load(const SpecificationOptions& options,
                                                         Diagnostics& diagnostics) {
  const int errors = diagnostics.error_count();
  auto specification =
      std::make_shared<Specification>(Specification{.strict = options.strict, .joins = options.joins});
  gather_embedded(options.strict ? "strict.maude" : "lazy.maude", specification->sources);
  if (options.folder.empty() && options.extensions.empty()) {
    specification->module = from_image(options.strict, specification->sources);
  } else if (!elaborate(*specification, options, diagnostics)) {
    return nullptr;
  }
  specification->catalog = Catalog::of(specification->module->signature, diagnostics);
  try {
    specification->builtins = make_builtins(specification->module->signature, options);
  } catch (const Refusal& refusal) {
    diagnostics.add(refusal.diagnostic());
  }
  return diagnostics.error_count() > errors ? nullptr : specification;
}

}  // namespace lazuli::ocl
