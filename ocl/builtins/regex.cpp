#include <absl/container/flat_hash_map.h>
#include <absl/strings/ascii.h>
#include <re2/re2.h>

#include <algorithm>
#include <array>
#include <mutex>

#include "engine/source/utf8.h"
#include "ocl/builtins/builtins.h"

namespace lazuli::ocl {
namespace {

using Arguments = std::span<const Term>;
using Piece = re2::StringPiece;

// Java's \p{Name} classes that RE2 spells [:name:].
bool is_posix_class(std::string_view name) {
  constexpr std::array<std::string_view, 13> names = {"Lower", "Upper",  "ASCII", "Alpha", "Digit",
                                                      "Alnum", "Punct",  "Graph", "Print", "Blank",
                                                      "Cntrl", "XDigit", "Space"};
  return std::ranges::find(names, name) != names.end();
}

// Respells the escape that starts the text, and returns its length.
std::size_t translate_escape(std::string_view text, bool in_class, std::string& out) {
  const std::size_t close = text.find('}');
  if ((text.starts_with("\\p{") || text.starts_with("\\P{")) && close != std::string_view::npos) {
    std::string_view name = text.substr(3, close - 3);
    if (is_posix_class(name)) {
      const std::string posix =
          (text[1] == 'P' ? "[:^" : "[:") + absl::AsciiStrToLower(std::string(name)) + ":]";
      out += in_class ? posix : "[" + posix + "]";
    } else {
      if (name.starts_with("Is")) name.remove_prefix(2);
      out += std::string(text.substr(0, 3)) +
             std::string(name == "Alphabetic" || name == "Letter" ? "L" : name) + "}";
    }
    return close + 1;
  }
  if (text.starts_with("\\u") && text.size() >= 6) {
    out += "\\x{" + std::string(text.substr(2, 4)) + "}";
    return 6;
  }
  const std::size_t quote_end = text.starts_with("\\Q") ? std::min(text.find("\\E"), text.size()) : 0;
  const std::string_view same = text.substr(0, quote_end + 2);
  // RE2's \C matches one byte, which could cut a character in two.
  out += same == "\\C" ? "\\c" : same;
  return same.size();
}

// RE2 reads most of Java's syntax. Returns why not, for what it would read differently.
std::string translate(std::string_view pattern, std::string& out) {
  bool in_class = false;
  while (!pattern.empty()) {
    std::size_t length = 1;
    if (pattern[0] == '\\') {
      length = translate_escape(pattern, in_class, out);
    } else if (!in_class && pattern.starts_with("(?<") && pattern.size() > 3 &&
               absl::ascii_isalpha(pattern[3])) {
      out += "(?P<";
      length = 3;
    } else if (in_class && pattern.starts_with("&&")) {
      return "the intersection of character classes is not supported";
    } else {
      if (in_class && pattern.starts_with("[:") && pattern.find(":]") != std::string_view::npos)
        length = pattern.find(":]") + 2;
      if (!in_class && pattern[0] == '[')
        length = pattern.starts_with("[^]") ? 3 : pattern.starts_with("[]") ? 2 : 1;
      in_class = pattern[0] == '[' || (in_class && pattern[0] != ']');
      out += pattern.substr(0, length);
    }
    pattern.remove_prefix(length);
  }
  return "";
}

struct Pattern {
  std::unique_ptr<RE2> compiled;
  std::string fault;
};

// Compiles each pattern once, for all the threads that share a library.
class PatternCache {
 public:
  explicit PatternCache(bool longest) {
    options_.set_longest_match(longest);
    options_.set_log_errors(false);
  }

  std::shared_ptr<const Pattern> get(std::string_view text) {
    const std::lock_guard lock(mutex_);
    const auto found = patterns_.find(absl::string_view(text.data(), text.size()));
    if (found != patterns_.end()) return found->second;
    if (patterns_.size() == capacity) patterns_.clear();
    auto pattern = std::make_shared<Pattern>();
    std::string translated;
    pattern->fault = translate(text, translated);
    pattern->compiled = std::make_unique<RE2>(translated, options_);
    if (pattern->fault.empty()) pattern->fault = pattern->compiled->error();
    if (!pattern->fault.empty()) pattern->fault = "bad regular expression: " + pattern->fault;
    return patterns_[std::string(text)] = pattern;
  }

 private:
  static constexpr std::size_t capacity = 500;

  RE2::Options options_;
  std::mutex mutex_;
  absl::flat_hash_map<std::string, std::shared_ptr<const Pattern>> patterns_;
};

Piece piece(std::string_view text) { return {text.empty() ? "" : text.data(), text.size()}; }

std::size_t next_character(std::string_view text, std::size_t offset) {
  do {
    ++offset;
  } while (offset < text.size() && is_continuation_byte(text[offset]));
  return offset;
}

// The group that `$1` or `${name}` refers to, or -1. It takes the reference off the text, which starts after
// `$`.
int take_group(std::string_view& text, const RE2& pattern) {
  if (text.starts_with("{") && text.find('}') != std::string_view::npos) {
    const auto found = pattern.NamedCapturingGroups().find(std::string(text.substr(1, text.find('}') - 1)));
    text.remove_prefix(text.find('}') + 1);
    return found == pattern.NamedCapturingGroups().end() ? -1 : found->second;
  }
  int group = -1;
  for (; !text.empty() && absl::ascii_isdigit(text[0]); text.remove_prefix(1)) {
    const int longer = std::max(group, 0) * 10 + (text[0] - '0');
    if (longer > pattern.NumberOfCapturingGroups()) break;
    group = longer;
  }
  return group;
}

bool expand(std::string_view replacement, const RE2& pattern, const std::vector<Piece>& groups,
            std::string& out) {
  while (!replacement.empty()) {
    const char first = replacement[0];
    replacement.remove_prefix(1);
    if (first == '$') {
      const int group = take_group(replacement, pattern);
      if (group < 0) return false;
      out.append(groups[group].begin(), groups[group].end());
    } else if (first != '\\') {
      out += first;
    } else {
      if (replacement.empty()) return false;
      out += replacement[0];
      replacement.remove_prefix(1);
    }
  }
  return true;
}

class Matcher {
 public:
  explicit Matcher(const Builder& library)
      : yes_(library.symbol("yes", 0)),
        no_(library.symbol("no", 0)),
        null_(library.symbol("null", 0)),
        pair_(library.symbol("pair", 2)),
        fail_(library.symbol("fail", 1)),
        text_(library.symbol("str", 1)) {}

  using Function = Term (Matcher::*)(Store&, const RE2&, std::string_view, Arguments) const;

  // Every operator takes the subject first and the pattern second.
  Term run(Function function, Store& store, Arguments arguments) {
    if (arguments[0].symbol() != string_symbol || arguments[1].symbol() != string_symbol) return {};
    const auto pattern = (function == &Matcher::replace ? first_ : longest_).get(store.text_of(arguments[1]));
    if (!pattern->fault.empty()) return fail(store, pattern->fault);
    return (this->*function)(store, *pattern->compiled, store.text_of(arguments[0]), arguments);
  }

  // Where the longest match is empty no other starts, so the search goes on one character further.
  Term next(Store& store, const RE2& pattern, std::string_view text, Arguments arguments) const {
    if (!arguments[2].is_small()) return {};
    const Piece subject = piece(text);
    Piece found;
    auto from = static_cast<std::size_t>(arguments[2].small_value());
    while (from < text.size() && pattern.Match(subject, from, text.size(), RE2::UNANCHORED, &found, 1)) {
      const std::size_t begin = found.data() - subject.data();
      if (!found.empty())
        return store.apply(pair_, {store.integer(begin), store.integer(begin + found.size())});
      from = next_character(text, begin);
      store.watchdog().tick();
    }
    return store.apply(null_);
  }

  Term whole(Store& store, const RE2& pattern, std::string_view text, Arguments /*arguments*/) const {
    return store.apply(RE2::FullMatch(piece(text), pattern) ? yes_ : no_);
  }

  Term replace(Store& store, const RE2& pattern, std::string_view text, Arguments arguments) const {
    if (arguments[2].symbol() != string_symbol) return {};
    const bool all = arguments[3].symbol() == store.signature().data().true_symbol;
    const Piece subject = piece(text);
    std::vector<Piece> groups(1 + pattern.NumberOfCapturingGroups());
    std::string out;
    std::size_t copied = 0;
    for (std::size_t from = 0; from <= text.size();) {
      if (!pattern.Match(subject, from, text.size(), RE2::UNANCHORED, groups.data(), groups.size())) break;
      const std::size_t begin = groups[0].data() - subject.data();
      out += text.substr(copied, begin - copied);
      if (!expand(store.text_of(arguments[2]), pattern, groups, out)) {
        return fail(store, "the replacement has a `$` without a group, or ends in a backslash");
      }
      copied = begin + groups[0].size();
      from = groups[0].empty() ? next_character(text, copied) : copied;
      if (!all) break;
      store.watchdog().tick();
      if (out.size() > store.watchdog().limits().max_memory / 4) store.watchdog().out_of_memory();
    }
    return store.apply(text_, {store.string(out.append(text.substr(copied)))});
  }

 private:
  Term fail(Store& store, const std::string& reason) const {
    return store.apply(fail_, {store.string(reason)});
  }

  SymbolId yes_, no_, null_, pair_, fail_, text_;
  PatternCache longest_{true};
  PatternCache first_{false};
};

}  // namespace

void add_regex_builtins(BuiltinTable& table, const Builder& library) {
  const auto matcher = std::make_shared<Matcher>(library);
  const auto add = [&](const char* name, Matcher::Function function) {
    table.add(name, [matcher, function](Store& store, SymbolId, Arguments arguments) {
      return matcher->run(function, store, arguments);
    });
  };
  add("ocl.regex.next", &Matcher::next);
  add("ocl.regex.whole", &Matcher::whole);
  add("ocl.regex.replace", &Matcher::replace);
}

}  // namespace lazuli::ocl
