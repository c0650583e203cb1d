#include "engine/syntax/parse_errors.h"

#include <absl/strings/str_join.h>

#include <algorithm>
#include <set>

#include "engine/source/utf8.h"
#include "engine/syntax/printer.h"

namespace lazuli {
namespace {

using Category = Grammar::Category;

std::optional<Diagnostic> find_unbalanced_parenthesis(const ParseAttempt& attempt) {
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < attempt.phrase.tokens.size(); ++at) {
    const std::string_view text = attempt.phrase.tokens[at].text;
    if (text == "(") open.push_back(at);
    if (text != ")") continue;
    if (open.empty()) return attempt.error(at, at + 1, "this ')' has no '(' to close");
    open.pop_back();
  }
  if (open.empty()) return std::nullopt;
  return attempt.error(open.back(), open.back() + 1, "this '(' is never closed; a ')' is missing");
}

// `eq` written for `ceq`, or the reverse.
std::optional<Diagnostic> find_wrong_keyword(const ParseAttempt& attempt, std::size_t stuck_at) {
  struct Mistake {
    Category written;
    Category meant;
    const char* message;
  };
  static constexpr std::array<Mistake, 4> mistakes{{
      {Category::Equation, Category::ConditionalEquation,
       "an equation with a condition starts with 'ceq', not 'eq'"},
      {Category::Membership, Category::ConditionalMembership,
       "a membership with a condition starts with 'cmb', not 'mb'"},
      {Category::ConditionalEquation, Category::Equation,
       "'ceq' needs 'if' and a condition; without one, write 'eq'"},
      {Category::ConditionalMembership, Category::Membership,
       "'cmb' needs 'if' and a condition; without one, write 'mb'"},
  }};
  for (const Mistake& mistake : mistakes) {
    if (mistake.written == attempt.category &&
        attempt.chart.parse(attempt.phrase.tokens, attempt.grammar.of(mistake.meant)) ==
            Chart::Outcome::Parsed) {
      return attempt.error(stuck_at, stuck_at + 1, mistake.message);
    }
  }
  return std::nullopt;
}

std::optional<Diagnostic> find_precedence_clash(const ParseAttempt& attempt, std::size_t stuck_at) {
  Grammar loose(attempt.grammar.signature(), attempt.variables, Grammar::Rigour::IgnorePrecedence);
  if (Chart(loose).parse(attempt.phrase.tokens, attempt.goal(loose)) != Chart::Outcome::Parsed)
    return std::nullopt;
  return attempt.error(
      stuck_at, stuck_at + 1,
      "the operators here cannot be nested like this, given their 'prec' and 'gather' attributes; "
      "add parentheses to show what belongs together");
}

std::optional<Diagnostic> find_missing_arguments(const ParseAttempt& attempt, std::size_t stuck_at) {
  const auto tokens = attempt.phrase.tokens;
  if (stuck_at == 0 || (stuck_at < tokens.size() && tokens[stuck_at].text == "(")) return std::nullopt;
  const Signature& signature = attempt.grammar.signature();
  const std::string_view name = tokens[stuck_at - 1].text;
  const std::vector<SymbolId> symbols = signature.symbols_named(name);
  const auto is_constant = [&](SymbolId id) { return signature.symbol(id).arity() == 0; };
  if (symbols.empty() || std::ranges::any_of(symbols, is_constant) || attempt.variables.contains(name))
    return std::nullopt;
  return attempt.error(stuck_at - 1, stuck_at, in_quotes(name) + " needs its arguments, in parentheses");
}

std::string describe_expected(const Grammar& grammar, const std::vector<Grammar::Id>& states) {
  constexpr std::size_t most_listed = 6;
  const SortOrder& sorts = grammar.signature().sorts();
  std::set<std::string> expected;
  for (const Grammar::Id state : states) {
    const Grammar::Element& element = grammar.element(state);
    const Grammar::Rule& rule = grammar.rule(element.rule);
    if (element.terminal == Grammar::end_terminal) {
      expected.insert("the closing ' .'");
    } else if (element.terminal != Grammar::none) {
      const std::string_view text = grammar.terminals()[element.terminal].text;
      if (!text.empty())
        expected.insert(grammar.element(state + (element.last ? 0 : 1)).repeats ? "','" : in_quotes(text));
    } else if (!grammar.is_kind(element.nonterminal)) {
      expected.insert("a term");
    } else if (state != rule.first + 1 || grammar.element(rule.first).terminal != Grammar::none) {
      expected.insert("a term of kind " + sorts.name(sorts.error_sort(element.nonterminal)));
    }
  }
  if (expected.empty() || expected.size() > most_listed) return "";
  return "; expected " + absl::StrJoin(expected, " or ");
}

Diagnostic unexpected_token(const ParseAttempt& attempt) {
  const auto tokens = attempt.phrase.tokens;
  attempt.chart.parse(tokens, attempt.goal(attempt.grammar));
  const std::size_t at = attempt.chart.position();
  std::string expected = describe_expected(attempt.grammar, attempt.chart.expected_states());
  const bool equation =
      attempt.category == Category::Equation || attempt.category == Category::ConditionalEquation;
  if (equation && std::ranges::count(tokens, "=", &Token::text) == 0)
    expected = "; an equation needs '=' between its sides";
  if (at < tokens.size()) {
    const auto count_before = [&](std::string_view text) {
      return std::ranges::count(tokens.first(at), text, &Token::text);
    };
    const bool is_in_a_test = count_before("if") > count_before("then");
    const bool then_follows = std::ranges::count(tokens.subspan(at), "then", &Token::text) > 0;
    if (tokens[at].text == "=" && is_in_a_test && then_follows) expected = "; a term compares with '=='";
    if (tokens[at].text == "," && is_in_a_test && count_before("(") == count_before(")"))
      expected = "; conditions are joined by '/\\'";
  }
  if (tokens.empty()) return attempt.error(0, 0, "a term is missing here");
  if (at < tokens.size())
    return attempt.error(at, at + 1, in_quotes(tokens[at].text) + " cannot stand here" + expected);
  return attempt.error(at, at, "something is missing after " + in_quotes(tokens.back().text) + expected);
}

std::vector<const Expression*> terms_of(const Reading& reading) {
  std::vector<const Expression*> terms;
  terms.reserve(reading.terms.size() + 2 * reading.clauses.size());
  for (const Expression& term : reading.terms) terms.push_back(&term);
  for (const Condition& clause : reading.clauses) terms.insert(terms.end(), {&clause.left, &clause.right});
  return terms;
}

// The terms of a reading, without those that the rival reading has too.
std::string describe(const Signature& signature, const Reading& reading, const Reading& rival,
                     PrintOptions options) {
  Printer printer(signature, options);
  const auto text_of = [&](const Expression* term) {
    if (term->empty()) return std::string();
    return printer.to_string(*term) + "  (of sort " + signature.sorts().name(signature.sort_of(*term)) + ")";
  };
  std::vector<std::string> parts;
  for (const Expression* term : terms_of(reading)) parts.push_back(text_of(term));
  std::erase(parts, "");
  std::vector<std::string> own = parts;
  for (const Expression* term : terms_of(rival)) std::erase(own, text_of(term));
  return absl::StrJoin(own.empty() ? parts : own, "  with  ");
}

}  // namespace

Diagnostic ParseAttempt::error(std::size_t begin, std::size_t end, std::string message,
                               std::vector<std::string> notes) const {
  const std::size_t count = phrase.tokens.size();
  begin = std::min(begin, count == 0 ? 0 : count - 1);
  end = std::min(std::max(end, begin + 1), count);
  return {Severity::Error, span_of(Phrase{phrase.file, phrase.tokens.subspan(begin, end - begin)}),
          std::move(message), std::move(notes)};
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < text.size() && is_continuation_byte(text[length])) ++length;
  return "'" + std::string(text.substr(0, length)) + (length < text.size() ? "...'" : "'");
}

Diagnostic explain_failure(const ParseAttempt& attempt, Chart::Outcome outcome) {
  const std::size_t stuck_at = attempt.chart.position();
  if (auto error = find_unknown_word(attempt)) return *error;
  if (auto error = find_unbalanced_parenthesis(attempt)) return *error;
  if (outcome == Chart::Outcome::TooManyReadings) {
    return attempt.error(
        stuck_at, stuck_at + 1,
        "this term is ambiguous, with too many readings up to here to compare; add parentheses, "
        "or give its operators 'assoc', 'prec' or 'gather' attributes");
  }
  if (auto error = find_wrong_keyword(attempt, stuck_at)) return *error;
  // Ignoring precedence lets `_==_` and its like hide a sort error, so that is looked for first.
  if (auto error = find_sort_error(attempt)) return *error;
  if (auto error = find_precedence_clash(attempt, stuck_at)) return *error;
  if (auto error = find_missing_arguments(attempt, stuck_at)) return *error;
  return unexpected_token(attempt);
}

Diagnostic explain_ambiguity(const ParseAttempt& attempt, const Chart::Ambiguity& ambiguity) {
  const auto read = [&](Chart::Id swapped) {
    return read_phrase(attempt.grammar, attempt.chart, attempt.phrase.tokens, ambiguity.phrase, swapped);
  };
  const Reading first = read(Chart::none);
  const Reading second = read(ambiguity.fork);
  std::string one;
  std::string other;
  for (const PrintOptions options : {PrintOptions{true, false, false}, PrintOptions{true, true, false},
                                     PrintOptions{false, false, false}}) {
    one = describe(attempt.grammar.signature(), first, second, options);
    other = describe(attempt.grammar.signature(), second, first, options);
    if (one != other) break;
  }
  const std::string mend = one == other ? "a variable and an operator have the same name, so rename one"
                                        : "add parentheses, or name a sort as in (term).Sort";
  return attempt.error(ambiguity.begin, ambiguity.begin + 1, "this is ambiguous; " + mend,
                       {"one reading: " + one, "another:     " + other});
}

}  // namespace lazuli
