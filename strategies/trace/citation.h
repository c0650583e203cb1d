#pragma once

#include <absl/functional/function_ref.h>

#include <string>

#include "engine/syntax/term_parser.h"

namespace lazuli {

// A statement as a trace quotes it.
struct Citation {
  std::string label;
  std::string text;  // As in "f(X) = X if X > 0", without keyword, label or the sorts of variables.
  Span span;         // None for a generated equation.

  static Citation of(const Signature& signature, const Statement& statement);
};

// Lets a Printer write a statement's variables without their sorts.
VariableSorts variables_of(const Statement& statement);

// A condition, with each side written by `write`.
std::string condition_text(const Signature& signature, const Condition& condition,
                           absl::FunctionRef<std::string(const Expression&)> write);

}  // namespace lazuli
