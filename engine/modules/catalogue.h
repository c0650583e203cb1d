#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "engine/modules/module_reader.h"

namespace lazuli {

// A module, theory or view as it was written, and what has been made of it so far.
struct Definition {
  enum class State { Unread, Reading, Read };

  Item item;
  std::vector<std::string> automatic_imports;
  bool from_prelude = false;

  State state = State::Unread;
  std::vector<Diagnostic> faults;  // Why it cannot be used, when that has not been said.
  std::unique_ptr<ElaboratedModule> module;
  std::shared_ptr<const Module> flattened;
  std::shared_ptr<const View> view;

  std::string name() const { return std::string(item.tokens.front().text); }
  bool is_view() const { return item.keyword.text == "view"; }
  bool is_functional() const { return is_view() || item.keyword.text.starts_with('f'); }
};

// Holds definitions by name, elaborates each when it is first needed, and forgets the result when something
// that it used is defined anew.
class Catalogue {
 public:
  // Modules and views have separate names.
  struct Key {
    bool is_view = false;
    std::string name;
    auto operator<=>(const Key&) const = default;  // NOLINT(modernize-use-nullptr): a false finding.
  };

  Key add(Definition definition);
  const Definition& require(const Key& key, const Span& span) const;  // Throws a Fault if it is unknown.
  const std::vector<Key>& keys() const { return keys_; }  // In the order of their first definition.

  // Reports the definition's faults, unless they have been reported.
  void elaborate(const Key& key, Diagnostics& diagnostics);

  // The elaborated definition. Throws a Fault, at `span`, when there is none that can be used.
  Definition& use(const Key& key, const Span& span, Diagnostics& diagnostics);

 private:
  class Lookup;

  void forget(const Key& key);
  void report(Definition& definition, std::vector<Diagnostic> found, Diagnostics& diagnostics);
  [[noreturn]] void fail_unknown(const Key& key, const Span& span) const;
  [[noreturn]] void fail_cycle(const Key& key, const Span& span) const;

  std::map<Key, Definition> definitions_;
  std::vector<Key> keys_;
  std::map<Key, std::set<Key>> users_;
  std::vector<Key> in_progress_;
  std::set<SourcePtr> prelude_files_;
  std::set<std::tuple<SourcePtr, std::uint32_t, std::string>> reported_;
};

}  // namespace lazuli
