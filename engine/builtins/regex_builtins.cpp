#include <re2/re2.h>

#include <memory>
#include <mutex>

#include "engine/builtins/builtin_groups.h"

namespace lazuli {
namespace {

// Compiles each pattern once.
class PatternCache {
 public:
  std::shared_ptr<const RE2> get(std::string_view pattern) {
    const std::scoped_lock lock(mutex_);
    if (const auto found = patterns_.find(pattern); found != patterns_.end()) return found->second;
    if (patterns_.size() >= capacity) patterns_.clear();
    const std::string text(pattern);
    return patterns_[text] = std::make_shared<const RE2>(text, RE2::Quiet);
  }

 private:
  static constexpr std::size_t capacity = 256;

  std::mutex mutex_;  // Engines on several threads may share a table.
  std::map<std::string, std::shared_ptr<const RE2>, std::less<>> patterns_;
};

// A text, a valid pattern, and the argument after them if there is one.
struct Search {
  Store& store;
  SymbolId symbol;
  re2::StringPiece text;
  const RE2& pattern;
  Term last;
};

Term matches(const Search& search) {
  return search.store.boolean(RE2::FullMatch(search.text, search.pattern));
}

template <bool End>
Term boundary(const Search& search) {
  const auto start = to_size(search.store, search.last);
  if (!start) return {};
  re2::StringPiece match;
  std::size_t position = std::string_view::npos;
  if (*start <= search.text.size() &&
      search.pattern.Match(search.text, *start, search.text.size(), RE2::UNANCHORED, &match, 1)) {
    position = match.data() - search.text.data() + (End ? match.size() : 0);
  }
  return find_result(search.store, search.symbol, position);
}

Term group(const Search& search) {
  const auto number = to_size(search.store, search.last);
  if (!number || *number > static_cast<std::size_t>(search.pattern.NumberOfCapturingGroups())) return {};
  std::vector<re2::StringPiece> groups(*number + 1);
  if (!search.pattern.Match(search.text, 0, search.text.size(), RE2::UNANCHORED, groups.data(),
                            static_cast<int>(groups.size()))) {
    return {};
  }
  return search.store.string({groups.back().data(), groups.back().size()});
}

template <bool All>
Term replace(const Search& search) {
  const std::string replacement(search.store.text_of(search.last));
  std::string complaint;
  if (!search.pattern.CheckRewriteString(replacement, &complaint)) return {};
  // At worst the whole replacement is put in at every byte.
  Watchdog& watchdog = search.store.watchdog();
  if (replacement.size() > watchdog.limits().max_memory / (search.text.size() + 1)) watchdog.out_of_memory();
  std::string text(search.text.data(), search.text.size());
  if (All) {
    RE2::GlobalReplace(&text, search.pattern, replacement);
  } else {
    RE2::Replace(&text, search.pattern, replacement);
  }
  return search.store.string(text);
}

}  // namespace

void add_regex_builtins(BuiltinTable& table) {
  const auto cache = std::make_shared<PatternCache>();
  const auto add_search = [&](const std::string& name, std::vector<SymbolId> literals,
                              Term (*function)(const Search&)) {
    add_on_literals(
        table, name, std::move(literals),
        [cache, function](Store& store, SymbolId symbol, Arguments arguments) {
          const auto pattern = cache->get(store.text_of(arguments[1]));
          const std::string_view text = store.text_of(arguments[0]);
          if (!pattern->ok()) return Term();
          return function({store, symbol, {text.data(), text.size()}, *pattern, arguments.back()});
        });
  };
  const SymbolId text = string_symbol;
  add_search("regex.matches", {text, text}, matches);
  add_search("regex.start", {text, text, integer_symbol}, boundary<false>);
  add_search("regex.end", {text, text, integer_symbol}, boundary<true>);
  add_search("regex.group", {text, text, integer_symbol}, group);
  add_search("regex.replace-first", {text, text, text}, replace<false>);
  add_search("regex.replace-all", {text, text, text}, replace<true>);
  add_on_literals(table, "regex.error", {text}, [cache](Store& store, Arguments arguments) {
    return store.string(cache->get(store.text_of(arguments[0]))->error());
  });
  add_on_literals(table, "regex.quote", {text}, [](Store& store, Arguments arguments) {
    return store.string(RE2::QuoteMeta(std::string(store.text_of(arguments[0]))));
  });
}

}  // namespace lazuli
