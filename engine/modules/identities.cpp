#include "engine/modules/identities.h"

#include <set>

#include "engine/modules/expression_tools.h"
#include "engine/syntax/term_parser.h"

namespace lazuli {
namespace {

// Whether building the expression would need the identity of `symbol`.
bool depends_on(const Signature& signature, const Expression& expression, SymbolId symbol) {
  std::set<SymbolId> seen;
  for (std::vector<const Expression*> pending = {&expression}; !pending.empty();) {
    const Expression& next = *pending.back();
    pending.pop_back();
    for (Expression::Index node = 0; node < next.size(); ++node) {
      if (next.is_application(node) && seen.insert(next.symbol(node)).second) {
        pending.push_back(&signature.symbol(next.symbol(node)).attributes.identity);
      }
    }
  }
  return seen.contains(symbol);
}

void check_identity(const Signature& signature, SymbolId symbol, const Expression& identity,
                    const Span& span) {
  for (Expression::Index node = 0; node < identity.size(); ++node) {
    if (identity.is_variable(node))
      fail(span, "an identity cannot contain the variable " + quote(identity.text(node)));
  }
  const Symbol& declared = signature.symbol(symbol);
  if (depends_on(signature, identity, symbol))
    fail(span, "the identity of " + quote(declared.name) + " cannot be built from that operator");
  if (!declared.attributes.identity.empty() && !same_expression(declared.attributes.identity, identity)) {
    fail(span, "an earlier declaration gives " + quote(declared.name) +
                   " another identity; write '[ditto]', or rename one");
  }
}

std::vector<std::optional<Expression>> parse_all(const Block& block, const std::vector<Phrase>& texts,
                                                 const Signature& signature, Diagnostics& diagnostics) {
  std::vector<std::optional<Expression>> identities(texts.size());
  std::optional<TermParser> parser;
  for (std::size_t index = 0; index < texts.size(); ++index) {
    const OperatorDeclaration& declaration = block.operators[index];
    if (!declaration.attributes.has_identity()) continue;
    if (!parser) parser.emplace(signature, VariableSorts());
    const SortName& side = declaration.name.domain[declaration.attributes.left_identity ? 0 : 1];
    identities[index] =
        parser->parse_term(texts[index], diagnostics, kind_named(signature.sorts(), side.name));
  }
  return identities;
}

}  // namespace

bool read_identities(Block& block, const std::vector<Phrase>& texts, Signature& signature,
                     Diagnostics& diagnostics) {
  const std::vector<std::optional<Expression>> identities = parse_all(block, texts, signature, diagnostics);
  bool all_sound = true;
  for (std::size_t index = 0; index < texts.size(); ++index) {
    OperatorDeclaration& declaration = block.operators[index];
    if (!declaration.attributes.has_identity()) continue;
    const SymbolId symbol = find_symbol(signature, declaration.name);
    const std::optional<Expression>& identity = identities[index];
    if (!identity ||
        !attempt(diagnostics, [&] { check_identity(signature, symbol, *identity, span_of(texts[index])); })) {
      declaration.attributes.left_identity = declaration.attributes.right_identity = false;
      declaration.inherits_attributes = true;
      all_sound = false;
      continue;
    }
    declaration.attributes.identity = *identity;
    block.vocabulary.record(signature, *identity);
    if (signature.symbol(symbol).attributes.has_identity()) signature.set_identity(symbol, *identity);
  }
  return all_sound;
}

}  // namespace lazuli
