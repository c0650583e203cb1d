#include "engine/modules/library.h"

#include "engine/modules/catalogue.h"
#include "engine/modules/loader.h"
#include "engine/modules/signature_builder.h"

namespace lazuli {

EmbeddedFiles prelude_files();

namespace {

std::string name_in(const Item& definition) { return std::string(definition.tokens.front().text); }

std::string foreign_things(std::string_view keyword) {
  if (keyword.starts_with('o')) return "object modules are";
  return keyword.starts_with('s') ? "strategy modules are" : "system modules and their rules are";
}

}  // namespace

Library::Library(bool with_prelude) : catalogue_(std::make_unique<Catalogue>()) {
  if (with_prelude) define_prelude();
}

Library::~Library() = default;

// The prelude's modules name all their imports.
void Library::define_prelude() {
  for (const EmbeddedFile& file : prelude_files()) {
    Diagnostics none;
    Reader reader(std::make_shared<const SourceFile>(std::string(file.path), std::string(file.text)), none);
    while (std::optional<Item> item = reader.next()) add(std::move(*item), true, none);
  }
  automatic_imports_ = {"BOOL"};
}

std::vector<std::string> Library::define_all(const SourcePtr& file, Diagnostics& diagnostics,
                                             EmbeddedFiles bundle) {
  const std::vector<std::string> imports_before = automatic_imports_;
  std::vector<std::string> names;
  Loader(bundle).walk(file, diagnostics, [&](Item item) {
    if (item.form != Item::Form::Definition) {
      obey_import_setting(item);
      return true;
    }
    const std::string name = item.keyword.text == "view" ? "" : name_in(item);
    if (define_lazily(std::move(item), diagnostics) && !name.empty()) names.push_back(name);
    return true;
  });
  automatic_imports_ = imports_before;
  return names;
}

std::string Library::define(Item item, Diagnostics& diagnostics) {
  const Catalogue::Key key{item.keyword.text == "view", name_in(item)};
  if (!define_lazily(std::move(item), diagnostics)) return "";
  catalogue_->elaborate(key, diagnostics);
  return key.name;
}

bool Library::define_lazily(Item item, Diagnostics& diagnostics) {
  return add(std::move(item), false, diagnostics);
}

bool Library::add(Item item, bool from_prelude, Diagnostics& diagnostics) {
  const std::string_view keyword = item.keyword.text;
  const bool has_name = item.tokens.size() > 1 && !is_punctuation(item.tokens[0].text) &&
                        (item.tokens[0].text != "is" || item.tokens[1].text == "is");
  if (!has_name) {
    diagnostics.error(item.span(), "expected a name after " + quote(keyword));
    return false;
  }
  Definition definition{std::move(item),
                        keyword.ends_with("mod") ? automatic_imports_ : std::vector<std::string>(),
                        from_prelude};
  if (!definition.is_functional()) {
    diagnostics.error(definition.item.span(), outside_the_language(foreign_things(keyword)) +
                                                  "; only the equations of " + quote(definition.name()) +
                                                  " are kept");
  }
  catalogue_->add(std::move(definition));
  return true;
}

std::shared_ptr<const Module> Library::flatten(std::string_view name, Diagnostics& diagnostics,
                                               const Span& requested_at) {
  std::shared_ptr<const Module> result;
  attempt(diagnostics, [&] {
    Definition& definition = catalogue_->use({false, std::string(name)}, requested_at, diagnostics);
    if (!definition.flattened) {
      const ElaboratedModule& module = *definition.module;
      definition.flattened = std::make_shared<const Module>(
          Module{std::string(name), module.signature,
                 link_statements(module.presentation->blocks, module.signature)});
    }
    result = definition.flattened;
  });
  return result;
}

void Library::set_automatic_import(const std::string& name, bool on) {
  std::erase(automatic_imports_, name);
  if (on) automatic_imports_.push_back(name);
}

void Library::obey_import_setting(const Item& command) {
  if (command.keyword.text != "set" || command.tokens.size() != 3) return;
  const std::string_view mode = command.tokens[0].text;
  if (mode != "include" && mode != "protect" && mode != "extend") return;
  set_automatic_import(std::string(command.tokens[1].text), command.tokens[2].text == "on");
}

}  // namespace lazuli
