#include "cli/show.h"

#include <absl/strings/str_join.h>

#include "engine/modules/clause.h"
#include "engine/modules/keywords.h"
#include "engine/modules/layout.h"
#include "engine/syntax/operator_name.h"

namespace lazuli {
namespace {

std::string axioms_of(const Attributes& attributes, Printer& printer) {
  std::string text;
  if (attributes.associative) text += " assoc";
  if (attributes.commutative) text += " comm";
  if (attributes.iterated) text += " iter";
  if (attributes.idempotent) text += " idem";
  if (!attributes.has_identity()) return text;
  if (!attributes.right_identity) text += " left";
  if (!attributes.left_identity) text += " right";
  return text + " id: " + printer.to_string(attributes.identity);
}

std::string attributes_of(const Symbol& symbol, const Declaration& declaration, Printer& printer) {
  const Attributes& attributes = symbol.attributes;
  std::string text = axioms_of(attributes, printer);
  if (!attributes.strategy.empty()) text += " strat (" + absl::StrJoin(attributes.strategy, " ") + ")";
  if (attributes.memo) text += " memo";
  if (!attributes.frozen.empty()) text += " frozen (" + absl::StrJoin(attributes.frozen, " ") + ")";
  if (declaration.constructor) text += " ctor";
  if (attributes.precedence) text += " prec " + std::to_string(*attributes.precedence);
  for (std::size_t index = 0; index < attributes.gather.size(); ++index) {
    text += (index == 0 ? " gather (" : " ") + attributes.gather.substr(index, 1);
  }
  if (!attributes.gather.empty()) text += ")";
  if (!attributes.format.empty()) text += " format (" + absl::StrJoin(attributes.format, " ") + ")";
  if (!declaration.metadata.empty()) text += " metadata \"" + declaration.metadata + "\"";
  return text.empty() ? text : " [" + text.substr(1) + "]";
}

}  // namespace

void show_definition(const Definition& definition, std::ostream& out) {
  std::vector<Token> tokens = definition.item.tokens;
  const auto is = std::ranges::find(tokens.begin() + 1, tokens.end() - 1, "is", &Token::text);
  const auto body = is == tokens.end() - 1 ? tokens.begin() + 1 : is + 1;
  out << definition.item.keyword.text << ' ' << text_of({tokens.begin(), body}) << '\n';
  Diagnostics repeated;
  for (const Clause& clause : split_clauses(definition.item.file, {body, tokens.end()}, repeated)) {
    out << "  " << clause.keyword.text << ' ' << text_of(clause.body.tokens) << " .\n";
  }
  out << keywords::end_of(definition.item.keyword.text) << '\n';
}

void show_names(const Catalogue& catalogue, bool views, std::ostream& out) {
  for (const Catalogue::Key& key : catalogue.keys()) {
    if (key.is_view == views) out << catalogue.require(key, {}).item.keyword.text << ' ' << key.name << '\n';
  }
}

void show_sorts(const SortOrder& sorts, std::ostream& out) {
  for (int sort = 0; sort < sorts.sort_count(); ++sort) {
    if (sorts.is_error_sort(sort)) continue;
    const Kind& kind = sorts.kind(sorts.kind_of(sort));
    std::vector<std::string> below;
    std::vector<std::string> above;
    for (int other = kind.end - 1; other > kind.error_sort; --other) {
      if (other != sort && sorts.is_subsort(other, sort)) below.push_back(sorts.name(other));
      if (other != sort && sorts.is_subsort(sort, other)) above.push_back(sorts.name(other));
    }
    out << "sort " << sorts.name(sort) << " .";
    if (const std::size_t relatives = below.size() + above.size(); relatives > 0) {
      out << (relatives == 1 ? "\tsubsort " : "\tsubsorts ") << absl::StrJoin(below, " ")
          << (below.empty() ? "" : " < ") << sorts.name(sort) << (above.empty() ? "" : " < ")
          << absl::StrJoin(above, " ") << " .";
    }
    out << '\n';
  }
}

void show_kinds(const SortOrder& sorts, std::ostream& out) {
  for (int id = 0; id < sorts.kind_count(); ++id) {
    const Kind& kind = sorts.kind(id);
    out << (id == 0 ? "" : "\n") << sorts.name(kind.error_sort) << ":\n";
    for (int sort = kind.error_sort + 1; sort < kind.end; ++sort) {
      out << '\t' << sort - kind.error_sort << '\t' << sorts.name(sort) << '\n';
    }
  }
}

void show_variables(const OpenModule& module, std::ostream& out) {
  for (const auto& [name, sort] : module.variables()) {
    out << "var " << name << " : " << module.signature().sorts().name(sort) << " .\n";
  }
}

void show_operators(const Signature& signature, Printer& printer, std::ostream& out) {
  for (SymbolId id = first_operator; id < signature.symbol_count(); ++id) {
    const Symbol& symbol = signature.symbol(id);
    if (is_generic(symbol.attributes) || symbol.attributes.tested_sort != no_sort) continue;
    for (const Declaration& declaration : symbol.declarations) {
      out << "op " << backquoted(symbol.name) << " :";
      for (const SortId sort : declaration.domain) out << ' ' << signature.sorts().name(sort);
      out << " -> " << signature.sorts().name(declaration.range)
          << attributes_of(symbol, declaration, printer) << " .\n";
    }
  }
}

void show_statements(const Module& module, bool memberships, Printer& printer, std::ostream& out) {
  for (const auto& statement : module.statements) {
    if (statement->is_membership() == memberships) out << printer.to_string(*statement) << '\n';
  }
}

}  // namespace lazuli
