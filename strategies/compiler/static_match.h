#pragma once

// Matching an operator's equations against an application while compiling it. Whatever of the arguments can
// be seen is matched now and never built; only what is in registers is left to test when the code runs.

#include <vector>

#include "strategies/compiler/rule_compiler.h"

namespace lazuli {

// An equation that may apply.
struct Candidate {
  const Rule* rule;
  std::vector<std::pair<Term, const Pattern*>> unmatched;

  const Expression& right() const { return rule->statement->right; }
  bool has_conditions() const { return !rule->statement->conditions.empty(); }
  // Its right side is one variable or constant.
  bool is_trivial() const { return right().size() == 1; }
  // It takes any arguments that have their sorts.
  bool catches_all() const;
};

// The application's operator is unfoldable, and its eager arguments are values. Emits no code.
std::vector<Candidate> candidates_for(ExpressionCompiler& expressions, Term application);

// Builds those arguments that cannot stay unbuilt. One that lacks a sort may send the code to `unusual`.
std::vector<Row> rows_for(ExpressionCompiler& expressions, std::span<const Candidate> candidates,
                          Label unusual);

}  // namespace lazuli
