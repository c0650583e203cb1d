#pragma once

#include <span>

#include "engine/builtins/builtin_table.h"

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

  // Combines what it can of an associative term's arguments, as in 1 + X + 2. No term if that is nothing.
  Term fold(Term whole) const;

 private:
  Store* store_;
  SymbolId symbol_;
  const BuiltinFunction* function_ = nullptr;
};

}  // namespace lazuli
