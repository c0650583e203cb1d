#include "engine/modules/catalogue.h"

#include <absl/cleanup/cleanup.h>

#include <algorithm>

#include "engine/modules/keywords.h"
#include "engine/modules/view_reader.h"

namespace lazuli {
namespace {

constexpr std::size_t max_import_depth = 300;

constexpr std::string_view foreign_modules[] = {"CONFIGURATION", "LOOP-MODE",     "COUNTER",
                                                "LEXICAL",       "MODEL-CHECKER", "SATISFACTION"};

std::string describe(const Catalogue::Key& key) {
  return (key.is_view ? "the view " : "the module ") + quote(key.name);
}

bool is_error(const Diagnostic& diagnostic) { return diagnostic.severity == Severity::Error; }

}  // namespace

// Notes what one definition uses.
class Catalogue::Lookup : public Resolver {
 public:
  Lookup(Catalogue& catalogue, Key user, Diagnostics& diagnostics)
      : catalogue_(catalogue), user_(std::move(user)), diagnostics_(diagnostics) {}

  std::shared_ptr<const Presentation> presentation(const std::string& name, const Span& span) override {
    return use({false, name}, span).module->presentation;
  }
  std::shared_ptr<const View> view(const std::string& name, const Span& span) override {
    return use({true, name}, span).view;
  }

 private:
  const Definition& use(const Key& key, const Span& span) {
    catalogue_.users_[key].insert(user_);
    return catalogue_.use(key, span, diagnostics_);
  }

  Catalogue& catalogue_;
  Key user_;
  Diagnostics& diagnostics_;
};

Catalogue::Key Catalogue::add(Definition definition) {
  Key key{definition.is_view(), definition.name()};
  if (definition.from_prelude) prelude_files_.insert(definition.item.file);
  if (definitions_.insert_or_assign(key, std::move(definition)).second) keys_.push_back(key);
  forget(key);
  return key;
}

const Definition& Catalogue::require(const Key& key, const Span& span) const {
  const auto found = definitions_.find(key);
  if (found == definitions_.end()) fail_unknown(key, span);
  return found->second;
}

void Catalogue::forget(const Key& key) {
  for (std::vector<Key> stale = {key}; !stale.empty();) {
    const auto users = users_.extract(stale.back());
    stale.pop_back();
    if (users.empty()) continue;
    for (const Key& user : users.mapped()) {
      Definition& definition = definitions_.at(user);
      definition = {std::move(definition.item), std::move(definition.automatic_imports),
                    definition.from_prelude};
      stale.push_back(user);
    }
  }
}

void Catalogue::elaborate(const Key& key, Diagnostics& diagnostics) {
  Definition& definition = definitions_.at(key);
  if (definition.state != Definition::State::Unread) return;
  definition.state = Definition::State::Reading;
  in_progress_.push_back(key);
  // One that a limit stops is read afresh when it is next used.
  const absl::Cleanup leave = [&] {
    in_progress_.pop_back();
    if (definition.state == Definition::State::Reading) definition.state = Definition::State::Unread;
  };
  Diagnostics own;
  Lookup lookup(*this, key, diagnostics);
  attempt(own, [&] {
    if (key.is_view) {
      definition.view = elaborate_view(definition.item, lookup, own);
    } else {
      definition.module = elaborate_module(definition.item, definition.automatic_imports, lookup, own);
    }
  });
  definition.state = Definition::State::Read;
  report(definition, own.take(), diagnostics);
}

void Catalogue::report(Definition& definition, std::vector<Diagnostic> found, Diagnostics& diagnostics) {
  // The user cannot mend the prelude, and has been told once that a system module is not for Lazuli.
  if (definition.from_prelude || !definition.is_functional()) {
    std::ranges::copy_if(found, std::back_inserter(definition.faults), is_error);
    if (definition.faults.empty()) return;
    definition.module.reset();
    definition.view.reset();
    return;
  }
  const Span name = span_of(definition.item.file, definition.item.tokens.front());
  for (Diagnostic& diagnostic : found) {
    // A clash that an import of the prelude causes is the importer's to mend.
    if (!diagnostic.span.file || prelude_files_.contains(diagnostic.span.file)) diagnostic.span = name;
  }
  const std::uint32_t end = span_of(definition.item.file, definition.item.tokens.back()).end;
  const auto is_inside = [&](const Span& span) {
    return span.file == name.file && span.begin >= name.begin && span.begin <= end;
  };
  const auto place = [&](const Diagnostic& diagnostic) {
    return is_inside(diagnostic.span) ? diagnostic.span.begin : name.begin;
  };
  std::ranges::stable_sort(found, {}, place);
  for (Diagnostic& diagnostic : found) {
    if (!reported_.emplace(diagnostic.span.file, diagnostic.span.begin, diagnostic.message).second) continue;
    if (!is_inside(diagnostic.span)) {
      diagnostic.notes.push_back("this arises in " + quote(definition.name()) + ", at " +
                                 describe_place(name));
    }
    diagnostics.add(std::move(diagnostic));
  }
}

Definition& Catalogue::use(const Key& key, const Span& span, Diagnostics& diagnostics) {
  const auto found = definitions_.find(key);
  if (found == definitions_.end()) fail_unknown(key, span);
  Definition& definition = found->second;
  if (definition.state == Definition::State::Reading) fail_cycle(key, span);
  if (definition.state == Definition::State::Unread && in_progress_.size() >= max_import_depth) {
    fail(span, "imports can nest at most " + std::to_string(max_import_depth) + " deep");
  }
  elaborate(key, diagnostics);
  if (definition.module || definition.view) return definition;
  if (definition.faults.empty()) {
    fail(span, describe(key) + " cannot be used until its errors are mended; it starts at " +
                   describe_place(definition.item.span()));
  }
  const Diagnostic& fault = definition.faults.front();
  std::vector<std::string> notes = {(fault.span.file ? describe_place(fault.span) + ": " : "") +
                                    fault.message};
  fail(span,
       describe(key) + (definition.from_prelude
                            ? " of the prelude cannot be used; has something that it imports been redefined?"
                            : " cannot be used, for it is not a functional module"),
       notes);
}

void Catalogue::fail_unknown(const Key& key, const Span& span) const {
  if (!key.is_view && (key.name.starts_with("META-") || keywords::has(foreign_modules, key.name))) {
    fail(span, outside_the_language(key.name + " is"));
  }
  std::vector<std::string> names;
  for (const Key& other : keys_) {
    if (other.is_view == key.is_view) names.push_back(other.name);
  }
  const std::string otherwise =
      key.is_view ? "; declare it first, as in " +
                        quote("view " + key.name + " from TRIV to ... is sort Elt to ... . endv")
                  : "; define or 'load' it first";
  fail(span, (key.is_view ? "unknown view " : "unknown module ") + quote(key.name) +
                 suggestion(key.name, names, otherwise));
}

void Catalogue::fail_cycle(const Key& key, const Span& span) const {
  std::string chain;
  for (auto step = std::ranges::find(in_progress_, key); step != in_progress_.end(); ++step)
    chain += step->name + " -> ";
  fail(span, describe(key) + " depends on itself, in the cycle " + chain + key.name +
                 "; remove one of these imports");
}

}  // namespace lazuli
