#include "strategies/lint/constructors.h"

#include <algorithm>

namespace lazuli::lint {
namespace {

constexpr std::pair<SymbolId, const char*> some_literals[] = {
    {integer_symbol, "0"},   {integer_symbol, "1"},      {integer_symbol, "2"},       {integer_symbol, "3"},
    {integer_symbol, "-1"},  {integer_symbol, "-2"},     {float_symbol, "0.0"},       {float_symbol, "1.0"},
    {float_symbol, "-1.0"},  {float_symbol, "Infinity"}, {float_symbol, "-Infinity"}, {string_symbol, "a"},
    {string_symbol, "b"},    {string_symbol, ""},        {string_symbol, "ab"},       {quoted_id_symbol, "a"},
    {quoted_id_symbol, "b"}, {quoted_id_symbol, "c"}};

}  // namespace

Constructors::Constructors(const Definitions& definitions)
    : definitions_(definitions), sorts_(definitions.sorts()) {
  for (SymbolId id = first_operator; id < definitions.signature().symbol_count(); ++id) {
    const std::vector<Declaration>& declarations = definitions.symbol(id).declarations;
    const bool is_marked = std::ranges::any_of(declarations, &Declaration::constructor);
    for (const Declaration& declaration : declarations) {
      if (is_marked ? declaration.constructor : definitions.is_constructor(id)) {
        forms_.push_back({id, &declaration});
      } else if (!definitions.is_builtin(id) && definitions.equations(id).empty()) {
        undefined_.push_back(declaration.range);
      }
    }
  }
  for (int sort = 0; sort < sorts_.sort_count(); ++sort) {
    if (is_abstract(sort)) abstract_.push_back(sort);
  }
}

bool Constructors::is_abstract(SortId sort) const {
  if (sorts_.is_error_sort(sort)) return false;
  const bool is_parameter = sorts_.name(sort).find('$') != std::string::npos;
  if (is_parameter || sort == definitions_.signature().data().handle) return true;
  const auto gives_it = [&](const Form& form) { return sorts_.is_subsort(form.declaration->range, sort); };
  if (std::ranges::any_of(forms_, gives_it) || !literals(sort).empty()) return false;
  // Subsorts have greater numbers.
  for (SortId lower = sort + 1; lower < sorts_.kind(sorts_.kind_of(sort)).end; ++lower) {
    if (sorts_.is_subsort(lower, sort)) return false;
  }
  return !definitions_.may_lower_to(sort);
}

std::vector<Constructors::Form> Constructors::of(SortId sort) const {
  const auto includes = [&](const Form& wide, const Form& narrow) {
    return wide.symbol == narrow.symbol &&
           std::ranges::equal(narrow.declaration->domain, wide.declaration->domain,
                              [&](SortId lower, SortId upper) { return sorts_.is_subsort(lower, upper); });
  };
  std::vector<Form> found;
  for (const Form& form : forms_) {
    if (!sorts_.is_subsort(form.declaration->range, sort)) continue;
    if (std::ranges::any_of(found, [&](const Form& other) { return includes(other, form); })) continue;
    std::erase_if(found, [&](const Form& other) { return includes(form, other); });
    found.push_back(form);
  }
  return found;
}

std::vector<Tree> Constructors::literals(SortId sort) const {
  const Signature& signature = definitions_.signature();
  std::vector<Tree> found;
  for (const auto& [symbol, text] : some_literals) {
    const SortId own = signature.literal_sort(symbol, text);
    if (own != no_sort && sorts_.is_subsort(own, sort)) found.push_back(Tree::literal(symbol, text));
  }
  return found;
}

std::vector<SortId> Constructors::below(const std::vector<SortId>& candidates, SortId sort) const {
  std::vector<SortId> found;
  for (const SortId lower : candidates) {
    if (sorts_.is_subsort(lower, sort) && std::ranges::count(found, lower) == 0) found.push_back(lower);
  }
  return found;
}

std::vector<SortId> Constructors::abstract_sorts(SortId sort) const { return below(abstract_, sort); }

std::vector<SortId> Constructors::undefined_sorts(SortId sort) const { return below(undefined_, sort); }

bool Constructors::may_have_sort(const Tree& tree, SortId sort) const {
  if (sorts_.is_error_sort(sort) || definitions_.may_lower_to(sort)) return true;
  if (tree.is_variable()) return common_subsort(tree.sort, sort) != no_sort;
  if (tree.is_literal()) return sorts_.is_subsort(sort_of(definitions_.signature(), tree), sort);
  const Symbol& symbol = definitions_.symbol(tree.symbol);
  if (symbol.attributes.has_identity() || symbol.attributes.idempotent) return true;
  return std::ranges::any_of(symbol.declarations, [&](const Declaration& declaration) {
    return sorts_.is_subsort(declaration.range, sort);
  });
}

SortId Constructors::common_subsort(SortId one, SortId other) const {
  const Kind& kind = sorts_.kind(sorts_.kind_of(one));
  for (SortId sort = kind.error_sort; sort < kind.end; ++sort) {
    if (sorts_.is_subsort(sort, one) && sorts_.is_subsort(sort, other)) return sort;
  }
  return no_sort;
}

}  // namespace lazuli::lint
