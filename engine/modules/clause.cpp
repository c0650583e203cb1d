#include "engine/modules/clause.h"

#include "engine/modules/keywords.h"
#include "engine/modules/layout.h"

namespace lazuli {
namespace {

// Follows one clause token by token, to tell where it ends.
class ClauseScanner {
 public:
  enum class Ending { None, Stop, MissingStop };

  ClauseScanner(const SourceFile& file, std::string_view keyword, bool in_view)
      : file_(file),
        holds_terms_(keywords::has(keywords::statements, keyword) ||
                     keywords::has(keywords::rules, keyword) || (in_view && keyword == "op")),
        in_names_(!in_view && (keyword == "op" || keyword == "ops")) {}

  Ending after(const Token& token, const Token& next, bool next_is_end) {
    depth_ += nesting_change(token);
    if (token.text == ":" && depth_ == 0) in_names_ = false;
    if (token.text == "id:") holds_terms_ = in_identity_ = true;
    if (token.text == "]" && in_identity_) holds_terms_ = false;
    if (token.text.back() == '.' && is_stop(token, next, next_is_end)) return Ending::Stop;
    if (next_is_end) return Ending::MissingStop;
    const bool could_end = !holds_terms_ && !in_names_ && depth_ == 0 && !awaits_more(token.text);
    const bool runs_on = could_end && starts_line(file_, next) && keywords::starts_clause(next.text) &&
                         next.text != "strat" && next.text != "msg";
    return runs_on ? Ending::MissingStop : Ending::None;
  }

 private:
  static bool awaits_more(std::string_view text) { return text == ":" || text == "->" || text == "<"; }

  // A full stop may be an operator, so in a term it ends the clause only before a keyword.
  bool is_stop(const Token& token, const Token& next, bool next_is_end) const {
    if (next_is_end) return true;
    if (depth_ > 0 || in_names_) {
      return token.text == "." && ends_line(file_, token) && keywords::starts_clause(next.text) &&
             (in_names_ || next.text.data()[next.text.size()] != '(');
    }
    return keywords::starts_clause(next.text) || (!holds_terms_ && token.text == ".");
  }

  const SourceFile& file_;
  bool holds_terms_;
  bool in_names_;
  bool in_identity_ = false;
  int depth_ = 0;
};

}  // namespace

Span Clause::span() const {
  Span span = span_of(body.file, keyword);
  if (!body.tokens.empty()) span.end = span_of(body.file, body.tokens.back()).end;
  return span;
}

std::vector<Clause> split_clauses(const SourcePtr& file, std::span<Token> tokens, Diagnostics& diagnostics) {
  using Ending = ClauseScanner::Ending;
  std::vector<Clause> clauses;
  const std::size_t end = tokens.size() - 1;
  const bool in_view = tokens[end].text == "endv";
  for (std::size_t first = 0, last = 0; first < end; first = ++last) {
    if (tokens[first].text == ".") {
      diagnostics.warning(span_of(file, tokens[first]), "this full stop ends nothing; remove it");
      continue;
    }
    ClauseScanner scanner(*file, tokens[first].text, in_view);
    Ending ending = first + 1 == end ? Ending::MissingStop : Ending::None;
    while (ending == Ending::None) {
      ++last;
      ending = scanner.after(tokens[last], tokens[last + 1], last + 1 == end);
    }
    std::size_t length = last - first;
    if (ending == Ending::MissingStop) {
      if (keywords::starts_clause(tokens[first].text)) {
        report_missing_stop(file, tokens[last], tokens[last + 1].text, diagnostics);
      }
    } else if (tokens[last].text == ".") {
      --length;
    } else {
      detach_stop(file, tokens[last], diagnostics);
    }
    clauses.push_back({tokens[first], {file, tokens.subspan(first + 1, length)}});
  }
  return clauses;
}

std::optional<RunOn> find_run_on(const Clause& clause, bool (*is_keyword)(std::string_view)) {
  const SourcePtr& file = clause.body.file;
  const std::span<const Token> tokens = clause.body.tokens;
  int depth = 0;
  for (std::size_t index = 1; index < tokens.size(); ++index) {
    depth += nesting_change(tokens[index - 1]);
    if (depth != 0) continue;
    const bool after_stop = tokens[index - 1].text == ".";
    const bool on_new_line = starts_line(*file, tokens[index]);
    if (is_keyword(tokens[index].text) ? after_stop || on_new_line : after_stop && on_new_line) {
      return RunOn{{clause.keyword, {file, tokens.first(after_stop ? index - 1 : index)}},
                   {tokens[index], {file, tokens.subspan(index + 1)}},
                   !after_stop};
    }
  }
  return std::nullopt;
}

void reject_clause(const Clause& clause, Diagnostics& diagnostics) {
  const std::string_view word = clause.keyword.text;
  std::string message;
  if (word == "rl" || word == "crl") {
    message = outside_the_language("rules are") + "; write an equation, with 'eq' and '='";
  } else if (keywords::has(keywords::rules, word) || keywords::has(keywords::foreign_declarations, word)) {
    message = outside_the_language(quote(word) + " is");
  } else if (keywords::has(keywords::term_commands, word)) {
    message = "the command " + quote(word) + " must stand outside the module; move it after 'endfm'";
  } else {
    message =
        "a declaration cannot start with " + quote(word) +
        suggestion(word, keywords::all_of({keywords::statements, keywords::declarations, keywords::imports}),
                   "; a comment starts with '---' or '***'");
  }
  diagnostics.error(span_of(clause.body.file, clause.keyword), message);
}

}  // namespace lazuli
