#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/signature/sort_order.h"
#include "engine/signature/symbol.h"

namespace lazuli {

// The sorts and operators behind built-in data; absent where the module does not import them.
struct DataSyntax {
  SymbolId true_symbol = no_symbol;
  SymbolId false_symbol = no_symbol;
  SymbolId successor = no_symbol;  // `s_`: on a natural literal it is the next literal.
  SymbolId minus = no_symbol;      // `-_`: on a positive literal it is the negative literal.
  SymbolId division = no_symbol;   // `_/_`: on two integer literals it is written as in 1/2.
  SortId zero = no_sort;           // `0` is a literal like any other integer, not an operator.
  SortId positive = no_sort;
  SortId negative = no_sort;
  SortId finite_float = no_sort;
  SortId any_float = no_sort;
  SortId character = no_sort;
  SortId string = no_sort;
  SortId quoted_id = no_sort;
  SortId handle = no_sort;
};

// Sorts and operators. A copy shares its symbols with the original, so extending a large signature is cheap.
// Operators that work on every kind (`if_then_else_fi`, `_==_`, sort tests) have one symbol for each.
class Signature {
 public:
  explicit Signature(SortOrder sorts);

  const SortOrder& sorts() const { return *sorts_; }
  const DataSyntax& data() const { return data_; }
  DataSyntax& data() { return data_; }

  SymbolId symbol_count() const { return static_cast<SymbolId>(symbols_.size()); }
  const Symbol& symbol(SymbolId id) const { return *symbols_[id]; }
  std::vector<SymbolId> symbols_named(std::string_view name) const;

  // The symbol with this name and these kinds, or no_symbol.
  SymbolId find(std::string_view name, std::span<const KindId> domain, KindId range) const;

  // Adds a declaration to its symbol, which is created, with these attributes, if it is the first.
  SymbolId declare(std::string name, Declaration declaration, Attributes attributes = {});

  // An identity is parsed only when all operators are declared.
  void set_identity(SymbolId id, Expression identity);

  // The least sort that the declarations give an application; a commutative operator's hold either way
  // round. Where several are minimal, the earliest declaration decides.
  SortId result_sort(SymbolId id, std::span<const SortId> arguments) const;

  // The least sort of an expression by the declarations alone.
  SortId sort_of(const Expression& expression) const;

  // The same for each of its nodes.
  std::vector<SortId> sorts_of_nodes(const Expression& expression) const;

  // The sort of a literal, whose text is as in an Expression; no_sort where the module has no such data.
  SortId literal_sort(SymbolId id, std::string_view text) const;

  // The sort after `count` applications of an `iter` operator; the count is decimal.
  SortId iterated_sort(SymbolId id, SortId argument, std::string_view count) const;

 private:
  Symbol& unshared(SymbolId id);
  SortId application_sort(const Expression& expression, Expression::Index node,
                          std::span<const SortId> arguments) const;

  std::shared_ptr<const SortOrder> sorts_;
  std::vector<std::shared_ptr<Symbol>> symbols_;  // Copied before a change when shared.
  std::vector<std::size_t> name_hashes_;          // Flat, unlike a map, so that a copy is one allocation.
  DataSyntax data_;
};

}  // namespace lazuli
