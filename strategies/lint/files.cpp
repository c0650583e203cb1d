#include "strategies/lint/files.h"

#include <algorithm>
#include <filesystem>

#include "engine/modules/catalogue.h"
#include "engine/modules/loader.h"

namespace lazuli::lint {
namespace {

using Origin = std::pair<SourcePtr, std::uint32_t>;  // Where a module's name stands.

// The items of a file, with those of the files that it loads.
struct Contents {
  std::vector<Item> items;
  std::set<std::filesystem::path> paths;
  Diagnostics diagnostics;
};

Contents contents_of(const SourcePtr& file) {
  Contents contents;
  Loader().walk(file, contents.diagnostics, [&](Item item) {
    std::error_code ignored;
    if (contents.items.empty() || contents.items.back().file != item.file)
      contents.paths.insert(std::filesystem::weakly_canonical(item.file->name(), ignored));
    contents.items.push_back(std::move(item));
    return true;
  });
  return contents;
}

class Survey {
 public:
  Survey(Library& library, Diagnostics& diagnostics) : diagnostics_(diagnostics), library_(library) {}

  void take(Item item) {
    if (item.form == Item::Form::Command) library_.obey_import_setting(item);
    if (item.form != Item::Form::Definition) return;
    const Catalogue::Key key{item.keyword.text == "view", std::string(item.tokens.front().text)};
    if (would_change_pending(key)) examine_pending();
    for (const Token& token : item.tokens) pending_words_.insert(token.text);
    // BOOL is made of this module, so what follows it cannot import BOOL unasked.
    if (key.name == "TRUTH-VALUE") library_.set_automatic_import("BOOL", false);
    own_files_.insert(item.file);
    if (library_.define_lazily(std::move(item), diagnostics_) && !key.is_view) pending_.push_back(key.name);
  }

  Report finish() {
    examine_pending();
    return std::move(report_);
  }

 private:
  // A new definition changes those that use the old one, so they must be examined first.
  bool would_change_pending(const Catalogue::Key& key) const {
    const Catalogue& catalogue = library_.catalogue();
    if (std::ranges::count(catalogue.keys(), key) == 0) return false;
    return catalogue.require(key, {}).from_prelude || pending_words_.contains(key.name);
  }

  void examine_pending() {
    pending_words_.clear();
    std::vector<std::pair<Origin, std::shared_ptr<const Module>>> modules;
    std::set<Origin> imported;
    for (const std::string& name : std::exchange(pending_, {})) {
      const Definition& definition = library_.catalogue().require({false, name}, {});
      const Span span = span_of(definition.item.file, definition.item.tokens.front());
      const int errors_before = diagnostics_.error_count();
      const std::shared_ptr<const Module> module =
          definition.is_functional() ? library_.flatten(name, diagnostics_, span) : nullptr;
      const Origin origin{span.file, span.begin};
      if (!module || diagnostics_.error_count() > errors_before) faulty_.insert(origin);
      std::set<Origin> parts = {origin};
      if (module) {
        for (const auto& block : definition.module->presentation->blocks)
          parts.emplace(block->origin.file, block->origin.begin);
      }
      if (std::ranges::any_of(parts, [&](const Origin& part) { return faulty_.contains(part); })) {
        report_.omit("modules that have errors, or import one that has", {name, span});
      } else if (!definition.module->presentation->is_theory) {
        modules.emplace_back(origin, module);
        parts.erase(origin);
        imported.merge(parts);
      }
    }
    for (const auto& [origin, module] : modules) {
      if (!imported.contains(origin)) examine(module, own_files_, report_);
    }
  }

  Diagnostics& diagnostics_;
  Library& library_;
  Report report_;
  std::set<SourcePtr> own_files_;
  std::vector<std::string> pending_;
  std::set<std::string_view> pending_words_;
  std::set<Origin> faulty_;
};

}  // namespace

Report examine_files(const std::vector<SourcePtr>& files, Library& library, Diagnostics& diagnostics) {
  std::vector<Contents> all;
  all.reserve(files.size());
  for (const SourcePtr& file : files) all.push_back(contents_of(file));
  Survey survey(library, diagnostics);
  for (Contents& contents : all) {
    // `lint *.maude` names the files that another one loads too.
    const auto loads_it = [&](const Contents& other) {
      return other.paths.size() > contents.paths.size() && std::ranges::includes(other.paths, contents.paths);
    };
    if (!contents.paths.empty() && std::ranges::any_of(all, loads_it)) continue;
    forward_diagnostics(contents.diagnostics, diagnostics);
    for (Item& item : contents.items) survey.take(std::move(item));
  }
  return survey.finish();
}

}  // namespace lazuli::lint
