#include <absl/strings/str_join.h>

#include <algorithm>
#include <cctype>

#include "engine/source/typography.h"
#include "engine/syntax/parse_errors.h"

namespace lazuli {
namespace {

bool is_known(const Grammar& grammar, std::string_view text) {
  return !read_word(grammar, std::array{Token{text}}, 0).is_unknown();
}

bool is_word_character(unsigned char character) { return std::isalnum(character) != 0 || character >= 0x80; }

std::string suggestion(std::string_view name, const std::vector<std::string>& candidates) {
  const std::string nearest = nearest_name(name, candidates);
  return nearest.empty() ? "" : "; did you mean " + in_quotes(nearest) + "?";
}

std::string unknown_sort(const SortOrder& sorts, std::string_view name) {
  std::vector<std::string> names;
  for (int sort = 0; sort < sorts.sort_count(); ++sort) {
    const std::string& known = sorts.name(static_cast<SortId>(sort));
    if (known.starts_with(std::string(name) + "{"))
      return "unknown sort " + in_quotes(name) + "; did you mean " + in_quotes(known) + "?";
    names.push_back(known);
  }
  return "unknown sort " + in_quotes(name) + suggestion(name, names);
}

// The stem and the braces that follow it.
std::string sort_name_at(std::string_view stem, std::span<const Token> rest) {
  std::string name(stem);
  int depth = 0;
  for (const Token& token : rest) {
    if (depth == 0 && token.text != "{") break;
    depth += token.text == "{" ? 1 : token.text == "}" ? -1 : 0;
    name += token.text;
  }
  return name;
}

std::string typographic_mistake(std::string_view text) {
  const std::string character = typeset_character_in(text);
  return character.empty() ? "" : in_quotes(text) + " holds " + character;
}

std::string missing_import(std::string_view text) {
  const auto needs = [&](const std::string& what, const std::string& module) {
    return in_quotes(text) + " is " + what + ", which this module does not have; add 'protecting " + module +
           " .'";
  };
  switch (literal_form(text)) {
    case LiteralForm::Natural: return needs("a built-in number", "NAT");
    case LiteralForm::Negative: return needs("a negative integer", "INT");
    case LiteralForm::Rational: return needs("a rational", "RAT");
    case LiteralForm::Float: return needs("a float", "FLOAT");
    case LiteralForm::String: return needs("a string", "STRING");
    case LiteralForm::QuotedId: return needs("a quoted identifier", "QID");
    case LiteralForm::None: break;
  }
  return "";
}

// What is spelt so in other languages, where the module has Maude's spelling.
std::string foreign_spelling(const Grammar& grammar, std::string_view text) {
  static constexpr std::pair<std::string_view, std::string_view> spellings[] = {
      {"!=", "=/="}, {"/=", "=/="},   {"<>", "=/="},    {"=!=", "=/="},    {"=<", "<="},   {"&&", "and"},
      {"||", "or"},  {"!", "not"},    {"%", "rem"},     {"mod", "rem"},    {"div", "quo"}, {"/", "quo"},
      {"**", "^"},   {"endif", "fi"}, {"True", "true"}, {"False", "false"}};
  for (const auto& [foreign, own] : spellings) {
    if (text != foreign || !is_known(grammar, own)) continue;
    return "unknown operator " + in_quotes(text) + "; write " + in_quotes(own) +
           (text == "/" ? " for whole numbers, or add 'protecting RAT .'" : "");
  }
  if (text == "//" || text == "--" || text == "/*")
    return "a comment starts with '---' or '***', not with " + in_quotes(text);
  return "";
}

// The fewest known tokens that make up the text without cutting a run of letters and digits; or none.
std::vector<std::string> split_into_known(const Grammar& grammar, std::string_view text) {
  constexpr std::size_t longest_tried = 200;
  if (text.size() > longest_tried) return {};
  std::vector<std::vector<std::string>> best(text.size() + 1);
  for (std::size_t end = 1; end <= text.size(); ++end) {
    if (end < text.size() && is_word_character(text[end - 1]) && is_word_character(text[end])) continue;
    for (std::size_t begin = end; begin-- > 0;) {
      const std::string_view piece = text.substr(begin, end - begin);
      const bool signed_operand = begin > 0 && is_word_character(text[begin - 1]) && piece.size() > 1 &&
                                  literal_form(piece) != LiteralForm::None;
      if ((begin > 0 && best[begin].empty()) || signed_operand || !is_known(grammar, piece)) continue;
      if (!best[end].empty() && best[end].size() <= best[begin].size()) continue;
      best[end] = best[begin];
      best[end].emplace_back(piece);
    }
  }
  return best.back();
}

std::string unknown_name(const ParseAttempt& attempt, std::size_t at) {
  const auto tokens = attempt.phrase.tokens;
  const std::string_view text = tokens[at].text;
  std::vector<std::string> names;
  for (const Grammar::Terminal& terminal : attempt.grammar.terminals()) {
    if (!terminal.text.empty()) names.emplace_back(terminal.text);
  }
  const bool applied = at + 1 < tokens.size() && tokens[at + 1].text == "(";
  const std::string nearest = suggestion(text, names);
  if (applied || !is_word_character(text[0])) return "unknown operator " + in_quotes(text) + nearest;
  if (std::isupper(static_cast<unsigned char>(text[0])) == 0)
    return "unknown operator or variable " + in_quotes(text) + nearest;
  return "unknown variable or operator " + in_quotes(text) +
         (nearest.empty() ? "; declare it with 'var', or give its sort as in " + std::string(text) + ":Sort"
                          : nearest);
}

bool is_keyword(std::string_view text) {
  static constexpr std::array<std::string_view, 14> keywords{"eq",      "ceq",   "mb",   "cmb",   "op",
                                                             "ops",     "var",   "vars", "sort",  "sorts",
                                                             "subsort", "endfm", "red",  "reduce"};
  return std::ranges::find(keywords, text) != keywords.end();
}

std::string explain(const ParseAttempt& attempt, std::size_t at) {
  const Grammar& grammar = attempt.grammar;
  const SortOrder& sorts = grammar.signature().sorts();
  const std::string_view text = attempt.phrase.tokens[at].text;
  const std::string_view before = at > 0 ? attempt.phrase.tokens[at - 1].text : "";
  const auto rest = attempt.phrase.tokens.subspan(at + 1);
  if (text == "-" && grammar.signature().data().positive != no_sort) {
    return "NAT has no subtraction; use sd(A, B) for the distance, or add 'protecting INT .'";
  }
  if (text == "." && rest.size() > 1 && rest[0].text == "[")
    return "attributes stand before the full stop, as in '[owise] .'";
  if (text == "[" && std::ranges::count(rest, "]", &Token::text) == 0)
    return "this '[' is never closed; a ']' is missing";
  if (text == ";" && (rest.empty() || is_keyword(rest[0].text)))
    return "a statement or command ends with ' .', not with ';'";
  if (text == ".") return "a full stop ends a statement, but more follows this one";
  if (text.ends_with('.') && is_known(grammar, text.substr(0, text.size() - 1))) {
    return "a full stop needs a space before it: write " +
           in_quotes(std::string(text.substr(0, text.size() - 1)) + " .");
  }
  if (std::string message = foreign_spelling(grammar, text); !message.empty()) return message;
  if (std::string message = missing_import(text); !message.empty()) return message;
  if (std::string message = typographic_mistake(text); !message.empty()) return message;
  if (const std::size_t dot = text.rfind('.');
      dot != std::string_view::npos && dot > 0 && sorts.find(text.substr(dot + 1))) {
    return "a term needs parentheses before its sort: write " +
           in_quotes("(" + std::string(text.substr(0, dot)) + ")" + std::string(text.substr(dot)));
  }
  if (const auto pieces = split_into_known(grammar, text); pieces.size() > 1) {
    return in_quotes(text) +
           " is read as one name; put spaces between its parts: " + in_quotes(absl::StrJoin(pieces, " "));
  }
  if (before == ")" && text[0] == '.') return unknown_sort(sorts, sort_name_at(text.substr(1), rest));
  if (const std::size_t colon = sort_colon(text);
      colon != std::string_view::npos && is_word_character(text[0])) {
    if (colon + 1 < text.size()) return unknown_sort(sorts, sort_name_at(text.substr(colon + 1), rest));
    if (rest.size() > 1 && rest[0].text == "[")
      return unknown_sort(sorts, sort_name_at(rest[1].text, rest.subspan(2)));
  }
  const bool built_in_colon = (before == ":" || before == "::") &&
                              grammar.signature().symbols_named("_" + std::string(before) + "_").empty();
  return built_in_colon ? unknown_sort(sorts, sort_name_at(text, rest)) : unknown_name(attempt, at);
}

}  // namespace

std::optional<Diagnostic> find_unknown_word(const ParseAttempt& attempt) {
  const auto tokens = attempt.phrase.tokens;
  for (std::size_t at = 0; at < tokens.size();) {
    const Word word = read_word(attempt.grammar, tokens, at);
    if (word.is_unknown() && at > 0 && is_keyword(tokens[at].text)) {
      return attempt.error(at - 1, at,
                           "a ' .' is missing after this, before the next " + in_quotes(tokens[at].text));
    }
    if (word.is_unknown() && !tokens[at].text.empty()) return attempt.error(at, at + 1, explain(attempt, at));
    at += word.length;
  }
  return std::nullopt;
}

}  // namespace lazuli
