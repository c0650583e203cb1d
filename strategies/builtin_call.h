#pragma once

#include <algorithm>
#include <span>

#include "engine/builtins/builtin_table.h"
#include "engine/store/integers.h"

namespace lazuli {

// The built-ins that the evaluators know for themselves.
enum class Primitive {
  None,
  If,
  Equal,
  NotEqual,
  SortTest,
  And,
  Or,
  Xor,
  Not,
  Implies,
  Successor,
  Negate,
  Add,
  Subtract,
  Multiply,
  Quotient,
  Remainder,
  Absolute,
  Distance,
  Minimum,
  Maximum,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
};

// None also for an operator whose declaration does not suit the built-in that it names.
Primitive primitive_of(const Signature& signature, SymbolId symbol);

// An operator's function from the BuiltinTable, if it has one.
class BuiltinCall {
 public:
  BuiltinCall(Store& store, const BuiltinTable& table, SymbolId symbol);

  bool exists() const { return function_ != nullptr; }

  // No term if the function declines.
  Term operator()(std::span<const Term> arguments) const;

  // The same, where there is room for `padding` more words after the arguments. Any module can name any
  // function: one that expects more arguments finds harmless ones, and a result of the wrong kind is refused.
  static constexpr int padding = 4;
  Term call_in_place(std::span<Term> arguments) const {
    std::fill_n(arguments.data() + arguments.size(), padding, Term::handle(0));
    const Term result = (*function_)(*store_, symbol_, arguments);
    if (!result) return result;
    const SortId sort = store_->sort_of(result);
    if (sort < range_.error_sort || sort >= range_.end) return {};
    return store_->boxes_integers() ? as_integer(*store_, result) : result;
  }

  // Combines what it can of an associative term's arguments, as in 1 + X + 2. No term if that is nothing.
  Term fold(Term whole) const;

 private:
  Store* store_;
  SymbolId symbol_;
  Kind range_;
  const BuiltinFunction* function_ = nullptr;
};

}  // namespace lazuli
