#include "engine/syntax/word.h"

#include <algorithm>
#include <array>

#include "engine/syntax/operator_name.h"

namespace lazuli {
namespace {

constexpr std::size_t max_sort_tokens = 1000;

struct SortName {
  SortId sort = no_sort;
  std::size_t end = 0;  // The token after it.
};

// The longest sort name that begins with `stem` and goes on with braces from tokens[next].
SortName read_sort(const SortOrder& sorts, std::string_view stem, std::span<const Token> tokens,
                   std::size_t next) {
  std::string name = unquoted_name(stem);
  SortName longest{sorts.find(name).value_or(no_sort), next};
  int depth = 0;
  for (std::size_t at = next; at < std::min(tokens.size(), next + max_sort_tokens); ++at) {
    const std::string_view text = tokens[at].text;
    if (depth == 0 && text != "{") break;
    name += text;
    depth += text == "{" ? 1 : text == "}" ? -1 : 0;
    if (depth > 0) continue;
    if (const auto sort = sorts.find(name)) longest = {*sort, at + 1};
  }
  return longest;
}

// `[A]` or `[A,B]`, from tokens[next].
SortName read_kind(const SortOrder& sorts, std::span<const Token> tokens, std::size_t next) {
  SortId kind = no_sort;
  for (std::string_view before = "["; next + 1 < tokens.size() && tokens[next].text == before; before = ",") {
    const SortName member = read_sort(sorts, tokens[next + 1].text, tokens, next + 2);
    if (member.sort == no_sort) return {};
    const SortId own_kind = sorts.error_sort(sorts.kind_of(member.sort));
    if (kind != no_sort && kind != own_kind) return {};
    kind = own_kind;
    next = member.end;
  }
  if (next >= tokens.size() || tokens[next].text != "]") return {};
  return {kind, next + 1};
}

// Reads the sort that begins `offset` bytes into tokens[at].
bool read_sort_suffix(const SortOrder& sorts, std::span<const Token> tokens, std::size_t at,
                      std::size_t offset, Word& word) {
  const std::string_view stem = tokens[at].text.substr(offset);
  const SortName name =
      stem.empty() ? read_kind(sorts, tokens, at + 1) : read_sort(sorts, stem, tokens, at + 1);
  if (name.sort == no_sort) return false;
  word.sort = name.sort;
  word.length = static_cast<std::uint32_t>(name.end - at);
  if (word.length > 1) word.spelling = Grammar::unknown_terminal;
  return true;
}

Grammar::Id iteration_class(const Grammar& grammar, std::string_view text) {
  const std::size_t caret = text.rfind('^');
  if (caret == std::string_view::npos) return Grammar::unknown_terminal;
  const std::string_view count = text.substr(caret + 1);
  if (literal_form(count) != LiteralForm::Natural || count[0] == '0') return Grammar::unknown_terminal;
  const Grammar::Id iterated =
      grammar.terminals()[grammar.find_terminal(unquoted_name(text.substr(0, caret)))].iterated;
  return iterated == Grammar::none ? Grammar::unknown_terminal : iterated;
}

}  // namespace

std::string unquoted_name(std::string_view text) {
  return text.find('`') == std::string_view::npos ? std::string(text)
                                                  : operator_name(std::array{Token{text}});
}

std::size_t sort_colon(std::string_view token) {
  const std::size_t colon = token.rfind(':');
  return colon == 0 ? std::string_view::npos : colon;
}

Word read_word(const Grammar& grammar, std::span<const Token> tokens, std::size_t at) {
  if (at >= tokens.size()) return {.spelling = Grammar::end_terminal};
  const std::string_view text = tokens[at].text;
  Word word{.spelling = grammar.find_terminal(text)};
  if (text.empty() || is_special_character(text[0])) return word;
  word.token_class = grammar.literal_terminal(literal_form(text));
  const auto is_marked = [](char character) {
    return character == ':' || character == '^' || character == '`';
  };
  if (text[0] != '.' && std::ranges::none_of(text, is_marked)) return word;

  if (word.spelling == Grammar::unknown_terminal) word.spelling = grammar.find_terminal(unquoted_name(text));
  if (word.token_class != Grammar::unknown_terminal) return word;
  const SortOrder& sorts = grammar.signature().sorts();
  const std::size_t colon = sort_colon(text);
  // In `(a) . [b]` the dot is an operator even if b is also a sort.
  const bool may_qualify = text[0] == '.' && at > 0 && tokens[at - 1].text == ")" &&
                           (text.size() > 1 || word.spelling == Grammar::unknown_terminal ||
                            (at + 1 < tokens.size() && tokens[at + 1].text.data() == text.data() + 1));
  if (may_qualify && read_sort_suffix(sorts, tokens, at, 1, word)) {
    word.token_class = grammar.qualifier_terminal(word.sort);
  } else if (colon != std::string_view::npos && text != "::" &&
             read_sort_suffix(sorts, tokens, at, colon + 1, word)) {
    word.token_class = grammar.variable_terminal(word.sort);
  } else {
    word.token_class = iteration_class(grammar, text);
  }
  return word;
}

}  // namespace lazuli
