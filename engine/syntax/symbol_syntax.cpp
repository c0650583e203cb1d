#include "engine/syntax/symbol_syntax.h"

#include <algorithm>

#include "engine/syntax/operator_name.h"

namespace lazuli {
namespace {

constexpr int unary_precedence = 15;
constexpr int infix_precedence = 41;

int default_precedence(const Symbol& symbol, const SymbolSyntax& syntax) {
  if (symbol.attributes.tested_sort != no_sort) return 0;
  if (!syntax.starts_with_argument() && !syntax.ends_with_argument()) return 0;
  return symbol.arity() == 1 ? unary_precedence : infix_precedence;
}

// Whether the sorts let an application of the operator be its own argument at this place.
bool nests_at(const SortOrder& sorts, const Symbol& symbol, int place) {
  return std::ranges::any_of(symbol.declarations, [&](const Declaration& outer) {
    return std::ranges::any_of(symbol.declarations, [&](const Declaration& inner) {
      return sorts.is_subsort(inner.range, outer.domain[place]);
    });
  });
}

void prefer_one_nesting(const SortOrder& sorts, const Symbol& symbol, SymbolSyntax& syntax) {
  if (symbol.arity() < 2 || syntax.precedence == 0) return;
  if (!syntax.starts_with_argument() || !syntax.ends_with_argument()) return;
  if (symbol.domain.front() != symbol.range || symbol.domain.back() != symbol.range) return;
  const bool left = !symbol.attributes.associative && nests_at(sorts, symbol, 0);
  const bool right = symbol.attributes.associative || nests_at(sorts, symbol, symbol.arity() - 1);
  if (left != right) --(left ? syntax.bounds.back() : syntax.bounds.front());
}

// An argument between two tokens may be anything.
void add_default_bounds(SymbolSyntax& syntax) {
  const auto& tokens = syntax.tokens;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i] != "_") continue;
    const bool enclosed = i > 0 && i + 1 < tokens.size() && tokens[i - 1] != "_" && tokens[i + 1] != "_";
    syntax.bounds.push_back(enclosed ? any_precedence : syntax.precedence);
  }
}

}  // namespace

SymbolSyntax syntax_of(const Signature& signature, SymbolId id) {
  const Symbol& symbol = signature.symbol(id);
  SymbolSyntax syntax{.tokens = mixfix_tokens(symbol.name)};
  syntax.mixfix = !syntax.tokens.empty() && symbol.name != "_" &&
                  std::ranges::count(syntax.tokens, "_") == symbol.arity();
  if (!syntax.mixfix || symbol.arity() == 0) return syntax;
  syntax.precedence = std::clamp(symbol.attributes.precedence.value_or(default_precedence(symbol, syntax)), 0,
                                 any_precedence);
  for (const char letter : symbol.attributes.tested_sort == no_sort ? symbol.attributes.gather : "&") {
    if (letter == ' ') continue;
    syntax.bounds.push_back(letter == '&' ? any_precedence
                                          : std::max(syntax.precedence - (letter == 'e' ? 1 : 0), 0));
  }
  if (static_cast<int>(syntax.bounds.size()) != symbol.arity()) {
    syntax.bounds.clear();
    add_default_bounds(syntax);
    prefer_one_nesting(signature.sorts(), symbol, syntax);
  }
  return syntax;
}

}  // namespace lazuli
