#include "engine/signature/integer_sorts.h"

#include <algorithm>
#include <array>

namespace lazuli {
namespace {

bool goes_below(const Signature& signature, SymbolId id, SortId usual) {
  if (id == no_symbol || usual == no_sort) return false;
  return std::ranges::any_of(signature.symbol(id).declarations, [&](const Declaration& declaration) {
    return declaration.range != usual && signature.sorts().is_subsort(declaration.range, usual);
  });
}

}  // namespace

bool refines_integers(const Signature& signature) {
  const DataSyntax& data = signature.data();
  return goes_below(signature, data.successor, data.positive) ||
         goes_below(signature, data.minus, data.negative);
}

SortId integer_sort(const Signature& signature, std::string_view decimal) {
  const DataSyntax& data = signature.data();
  const bool negative = decimal.starts_with('-');
  if (decimal == "0") return data.zero;
  if (!refines_integers(signature)) return negative ? data.negative : data.positive;
  const SortId magnitude =
      signature.iterated_sort(data.successor, data.zero, decimal.substr(negative ? 1 : 0));
  if (!negative) return magnitude;
  return data.minus == no_symbol ? data.negative : signature.result_sort(data.minus, std::array{magnitude});
}

}  // namespace lazuli
