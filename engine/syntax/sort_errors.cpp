// Parses a phrase without regard to kinds, then works out its sorts from the leaves up to where they clash.

#include <absl/strings/str_join.h>

#include <algorithm>
#include <set>

#include "engine/syntax/parse_errors.h"

namespace lazuli {
namespace {

using Role = Grammar::Role;

// The tokens [begin, end), with a sort for each kind that they can have.
struct Subphrase {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::vector<SortId> sorts;
};

class SortChecker {
 public:
  SortChecker(const ParseAttempt& attempt, const Grammar& loose)
      : attempt_(attempt), loose_(loose), signature_(loose.signature()), sorts_(signature_.sorts()) {}

  void visit(const Chart::Use& use) {
    if (error_) return;
    const Grammar::Rule& rule = loose_.rule(use.rule);
    const auto parts = std::span(done_).last(use.part_count);
    Subphrase whole{use.begin, end_of(rule, use.begin, parts)};
    if (loose_.is_kind(rule.result)) {
      check_term(rule, parts, whole);
    } else {
      check_clause(rule, parts, whole);
    }
    done_.resize(done_.size() - parts.size());
    done_.push_back(std::move(whole));
  }

  std::optional<Diagnostic> take_error() { return std::move(error_); }

 private:
  Word word_at(std::size_t at) const { return read_word(loose_, attempt_.phrase.tokens, at); }

  std::size_t end_of(const Grammar::Rule& rule, std::size_t begin, std::span<const Subphrase> parts) const {
    std::size_t closing_words = 0;
    for (Grammar::Id state = rule.first;; ++state) {
      closing_words = loose_.element(state).terminal == Grammar::none ? 0 : closing_words + 1;
      if (loose_.element(state).last) break;
    }
    std::size_t end = parts.empty() ? begin : parts.back().end;
    while (closing_words-- > 0) end += word_at(end).length;
    return end;
  }

  SortId sort_in(const Subphrase& part, KindId kind) const {
    const auto found = std::ranges::find(part.sorts, kind, [&](SortId sort) { return sorts_.kind_of(sort); });
    return found == part.sorts.end() ? no_sort : *found;
  }

  std::string sort_names(const Subphrase& part) const {
    return absl::StrJoin(part.sorts, " or ",
                         [&](std::string* out, SortId sort) { *out += sorts_.name(sort); });
  }

  void fail(const Subphrase& where, std::string message, std::vector<std::string> notes = {}) {
    error_ = attempt_.error(where.begin, where.end, std::move(message), std::move(notes));
  }

  void require_kind(const Subphrase& part, SortId sort, const std::string& wanted) {
    if (sort_in(part, sorts_.kind_of(sort)) != no_sort) return;
    fail(part, "this term has sort " + sort_names(part) + ", which is unrelated to " + wanted);
  }

  void check_clause(const Grammar::Rule& rule, std::span<const Subphrase> parts, const Subphrase& whole) {
    if (rule.role == Role::HasSort) {
      require_kind(parts[0], rule.sort, sorts_.name(rule.sort));
    } else if (rule.role == Role::Truth) {
      const SortId truth = signature_.symbol(signature_.data().true_symbol).declarations[0].range;
      require_kind(parts[0], truth,
                   sorts_.name(truth) + "; a condition is a Boolean term, or has '=', ':=' or ':'");
    } else if (rule.role == Role::Equal || rule.role == Role::Assign) {
      const auto shared = [&](SortId sort) { return sort_in(parts[1], sorts_.kind_of(sort)) != no_sort; };
      if (std::ranges::any_of(parts[0].sorts, shared)) return;
      fail(whole, "the left side has sort " + sort_names(parts[0]) + " and the right side " +
                      sort_names(parts[1]) + ", which no subsorts connect");
    } else if (rule.result == Grammar::none && attempt_.kind != no_kind) {
      require_kind(parts[0], sorts_.error_sort(attempt_.kind), sorts_.name(sorts_.error_sort(attempt_.kind)));
    }
  }

  void check_term(const Grammar::Rule& rule, std::span<const Subphrase> parts, Subphrase& whole) {
    if (rule.role == Role::Group) {
      whole.sorts = parts[0].sorts;
    } else if (rule.role == Role::Qualified) {
      whole.sorts = {word_at(parts[0].end + 1).sort};
      require_kind(parts[0], whole.sorts[0], sorts_.name(whole.sorts[0]));
    } else if (rule.role == Role::Application || rule.role == Role::Iteration) {
      const std::vector<SymbolId> symbols = signature_.symbols_named(signature_.symbol(rule.symbol).name);
      for (const SymbolId id : symbols) add_result_sort(id, parts, whole);
      if (whole.sorts.empty() || (parts.empty() && whole.end == whole.begin + 1)) parse_exactly(whole);
      if (whole.sorts.empty()) report_misuse(symbols, parts, whole);
    } else {
      parse_exactly(whole);
    }
  }

  // The loose grammar may have cut a sound term in the wrong places, or taken a variable for a constant.
  void parse_exactly(Subphrase& whole) {
    constexpr int most_retries = 50;
    if (whole.end - whole.begin > 1 && ++retries_ > most_retries && word_at(whole.begin).length == 1) return;
    const auto tokens = attempt_.phrase.tokens.subspan(whole.begin, whole.end - whole.begin);
    Chart& chart = attempt_.chart;
    for (int kind = 0; kind < sorts_.kind_count(); ++kind) {
      if (sort_in(whole, static_cast<KindId>(kind)) != no_sort) continue;
      if (chart.parse(tokens, kind) != Chart::Outcome::Parsed) continue;
      whole.sorts.push_back(
          signature_.sort_of(read_phrase(attempt_.grammar, chart, tokens, chart.root()).terms[0]));
    }
  }

  static bool takes(const Symbol& symbol, std::size_t count) {
    return count == symbol.domain.size() || (symbol.attributes.associative && count > 2);
  }

  void add_result_sort(SymbolId id, std::span<const Subphrase> parts, Subphrase& whole) const {
    const Symbol& symbol = signature_.symbol(id);
    if (!takes(symbol, parts.size())) return;
    std::vector<SortId> arguments;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      arguments.push_back(sort_in(parts[i], symbol.domain[std::min(i, symbol.domain.size() - 1)]));
      if (arguments.back() == no_sort) return;
    }
    whole.sorts.push_back(signature_.result_sort(id, arguments));
  }

  std::vector<std::string> declarations_of(const std::vector<SymbolId>& symbols) const {
    constexpr std::size_t most_shown = 12;
    std::vector<std::string> lines;
    for (const SymbolId id : symbols) {
      const Symbol& symbol = signature_.symbol(id);
      const std::string& builtin = symbol.attributes.builtin;
      if (builtin == "if") return {"it takes a Bool, and two branches of one kind"};
      if (builtin == "equal" || builtin == "not-equal") return {"it takes two terms of one kind"};
      for (const Declaration& declaration : symbol.declarations) {
        std::string line = "declared: op " + symbol.name + " :";
        for (const SortId sort : declaration.domain) line += " " + sorts_.name(sort);
        lines.push_back(line + " -> " + sorts_.name(declaration.range));
      }
    }
    if (lines.size() > most_shown) {
      lines[most_shown - 1] = "and " + std::to_string(lines.size() - most_shown + 1) + " more";
      lines.resize(most_shown);
    }
    return lines;
  }

  void report_misuse(const std::vector<SymbolId>& symbols, std::span<const Subphrase> parts,
                     const Subphrase& whole) {
    const std::string name = in_quotes(signature_.symbol(symbols[0]).name);
    std::set<int> arities;
    bool count_fits = false;
    for (const SymbolId id : symbols) {
      arities.insert(signature_.symbol(id).arity());
      count_fits = count_fits || takes(signature_.symbol(id), parts.size());
    }
    if (!count_fits) {
      std::vector<std::string> notes = declarations_of(symbols);
      if (std::ssize(parts) > *arities.rbegin() && !signature_.symbols_named("_,_").empty()) {
        notes.emplace_back("to pass a term built with ',' as one argument, put it in parentheses");
      }
      fail(whole,
           name + " takes " + absl::StrJoin(arities, " or ") +
               (arities == std::set{1} ? " argument" : " arguments") + ", but is given " +
               std::to_string(parts.size()),
           std::move(notes));
      return;
    }
    const auto write = [&](std::string* out, const Subphrase& part) { *out += sort_names(part); };
    fail(whole,
         name + " cannot be applied to " +
             (parts.size() == 1 ? "an argument of sort " : "arguments of sorts ") +
             absl::StrJoin(parts, ", ", write),
         declarations_of(symbols));
  }

  const ParseAttempt& attempt_;
  const Grammar& loose_;
  const Signature& signature_;
  const SortOrder& sorts_;
  std::vector<Subphrase> done_;
  std::optional<Diagnostic> error_;
  int retries_ = 0;
};

}  // namespace

std::optional<Diagnostic> find_sort_error(const ParseAttempt& attempt) {
  Grammar loose(attempt.grammar.signature(), attempt.variables, Grammar::Rigour::IgnoreKinds);
  Chart chart(loose);
  if (chart.parse(attempt.phrase.tokens, attempt.goal(loose)) != Chart::Outcome::Parsed) return std::nullopt;
  SortChecker checker(attempt, loose);
  chart.walk(chart.root(), [&](const Chart::Use& use) { checker.visit(use); });
  return checker.take_error();
}

}  // namespace lazuli
