#include "engine/syntax/layout.h"

#include <algorithm>

#include "engine/syntax/literals.h"
#include "engine/syntax/operator_name.h"
#include "engine/syntax/symbol_syntax.h"

namespace lazuli {
namespace {

// Appends what one word of a `format` asks for, and says whether that settles the spacing. Colours are
// ignored.
bool append_format(std::span<const std::string> format, std::size_t gap, std::string& piece) {
  if (gap >= format.size()) return false;
  static constexpr std::string_view letters = "stni+-";
  static constexpr std::array meanings{
      ' ', '\t', '\n', Layout::indent, Layout::indent_more, Layout::indent_less};
  for (const char letter : format[gap]) {
    if (const std::size_t at = letters.find(letter); at != std::string_view::npos) piece += meanings[at];
  }
  return format[gap].find_first_of("stni") != std::string::npos;
}

std::vector<std::string> mixfix_pieces(const SymbolSyntax& syntax, std::span<const std::string> format) {
  std::vector<std::string> pieces(1);
  bool glued = true;
  for (std::size_t i = 0; i < syntax.tokens.size(); ++i) {
    const std::string_view token = syntax.tokens[i];
    const bool special = is_special_character(token[0]);
    if (!append_format(format, i, pieces.back()) && !special && !glued) pieces.back() += ' ';
    glued = special;
    if (token == "_") {
      pieces.emplace_back();
    } else {
      pieces.back() += token;
    }
  }
  append_format(format, syntax.tokens.size(), pieces.back());
  return pieces;
}

std::vector<std::string> prefix_pieces(const std::string& name, int arity,
                                       std::span<const std::string> format) {
  std::vector<std::string> pieces(arity + 1, ", ");
  if (format.size() != 2) format = {};
  pieces.front().clear();
  append_format(format, 0, pieces.front());
  pieces.front() += name;
  append_format(format, 1, pieces.front());
  if (arity > 0) {
    pieces.front() += '(';
    pieces.back().assign(1, ')');
  }
  return pieces;
}

SortId sort_of_literal_spelt(const DataSyntax& data, std::string_view name) {
  switch (literal_form(name)) {
    case LiteralForm::Natural: return data.positive;
    case LiteralForm::Negative: return data.negative;
    case LiteralForm::Rational: return data.division == no_symbol ? no_sort : data.positive;
    case LiteralForm::Float: return data.any_float;
    case LiteralForm::String: return data.string;
    case LiteralForm::QuotedId: return data.quoted_id;
    case LiteralForm::None: break;
  }
  return no_sort;
}

bool rivals_literal(const Signature& signature, const Symbol& symbol) {
  const SortId sort = symbol.arity() == 0 ? sort_of_literal_spelt(signature.data(), symbol.name) : no_sort;
  return sort != no_sort && signature.sorts().kind_of(sort) != symbol.range;
}

void note_overloading(const Signature& signature, SymbolId id, Layout& layout) {
  const Symbol& symbol = signature.symbol(id);
  layout.shares_domain = rivals_literal(signature, symbol);
  for (const SymbolId other_id : signature.symbols_named(symbol.name)) {
    const Symbol& other = signature.symbol(other_id);
    if (other_id == id || other.arity() != symbol.arity()) continue;
    layout.overloaded = true;
    layout.shares_domain = layout.shares_domain || other.domain == symbol.domain;
    layout.shares_range = layout.shares_range || other.range == symbol.range;
    layout.shares_iteration = layout.shares_iteration || other.attributes.iterated;
  }
}

void note_commas(Layout& layout) {
  for (std::size_t i = 1; i < layout.places.size() && !layout.is_comma; ++i) {
    if (layout.pieces[i].starts_with(',') && layout.places[i - 1].kind == layout.places[i].kind) {
      layout.places[i - 1].beside_comma = layout.places[i].beside_comma = true;
    }
  }
}

}  // namespace

void Layouts::add(SymbolId id) {
  const Symbol& symbol = signature_.symbol(id);
  const SymbolSyntax syntax = syntax_of(signature_, id);
  const bool sort_test = symbol.attributes.tested_sort != no_sort;
  const auto format = options_.format && options_.mixfix ? std::span(symbol.attributes.format)
                                                         : std::span<const std::string>();
  Layout layout{.name = backquoted(symbol.name)};
  layout.mixfix = syntax.mixfix && syntax.tokens.size() > 1 && (options_.mixfix || sort_test);
  layout.iterated = symbol.attributes.iterated;
  layout.pieces =
      layout.mixfix ? mixfix_pieces(syntax, format) : prefix_pieces(layout.name, symbol.arity(), format);
  layout.indents = std::ranges::any_of(
      format, [](const std::string& word) { return word.find_first_of("i+-") != std::string::npos; });
  for (int i = 0; i < symbol.arity(); ++i) {
    layout.places.push_back({sort_test       ? 0
                             : layout.mixfix ? syntax.bounds[i]
                                             : argument_precedence,
                             symbol.domain[i]});
  }
  if (layout.mixfix) {
    layout.is_comma = symbol.name == "_,_";
    layout.precedence = syntax.precedence;
    if (syntax.starts_with_argument()) layout.open_left = syntax.bounds.front();
    if (syntax.ends_with_argument()) layout.open_right = syntax.bounds.back();
    layout.nests_in_parentheses = symbol.attributes.associative &&
                                  (options_.with_parentheses || syntax.bounds[1] < syntax.precedence ||
                                   (syntax.ends_with_argument() && layout.open_left >= syntax.precedence));
  }
  note_overloading(signature_, id, layout);
  note_commas(layout);
  if (id >= layouts_.size()) layouts_.resize(signature_.symbol_count());
  layouts_[id] = std::make_unique<Layout>(std::move(layout));
}

bool Layouts::is_also_constant(std::string_view literal) {
  if (!constants_like_literals_) {
    constants_like_literals_.emplace();
    for (SymbolId id = first_operator; id < signature_.symbol_count(); ++id) {
      const Symbol& symbol = signature_.symbol(id);
      if (rivals_literal(signature_, symbol)) constants_like_literals_->emplace_back(symbol.name);
    }
  }
  return std::ranges::find(*constants_like_literals_, literal) != constants_like_literals_->end();
}

}  // namespace lazuli
