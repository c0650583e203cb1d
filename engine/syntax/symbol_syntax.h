#pragma once

#include <string_view>
#include <vector>

#include "engine/signature/signature.h"

namespace lazuli {

inline constexpr int any_precedence = 127;
inline constexpr int argument_precedence = 95;  // The loosest term that `f(a, b)` takes without parentheses.

// How an operator is written, with the defaults for `prec` and `gather` filled in.
struct SymbolSyntax {
  std::vector<std::string_view> tokens;  // Of the name, with "_" for each argument.
  bool mixfix = false;                   // Each argument has its underscore; so for every constant.
  int precedence = 0;
  std::vector<int> bounds;  // For each argument of a mixfix operator, the highest precedence that it takes.

  bool starts_with_argument() const { return mixfix && tokens.front() == "_"; }
  bool ends_with_argument() const { return mixfix && tokens.back() == "_"; }
};

SymbolSyntax syntax_of(const Signature& signature, SymbolId id);

}  // namespace lazuli
