#pragma once

#include <absl/container/flat_hash_set.h>

#include <span>
#include <string>
#include <vector>

#include "engine/store/store.h"

namespace lazuli {

// Numbers the variables of one statement.
class VariableTable {
 public:
  struct Variable {
    std::string name;
    SortId sort;
  };

  int number_of(std::string_view name, SortId sort);
  int find(std::string_view name, SortId sort) const;  // size() if it has no number.
  int size() const { return static_cast<int>(variables_.size()); }
  const Variable& operator[](int number) const { return variables_[number]; }

  // Numbers every variable of the expression, and returns their numbers.
  std::vector<int> add_all(const Expression& expression);

 private:
  std::vector<Variable> variables_;
};

// A left side in normal form modulo the axioms, as a tree. Its depth is at most max_pattern_size, so
// functions may recurse over it.
struct Pattern {
  static constexpr int not_a_variable = -1;

  SymbolId symbol = variable_symbol;
  Theory theory = Theory::Data;
  int variable = not_a_variable;
  Term ground;                // Kept; set when there is no variable below.
  Term count;                 // Of an `iter` operator.
  bool may_collapse = false;  // It may match a term with another symbol on top.
  bool is_opaque = false;     // It is ground, and its arguments are left out.
  std::vector<Pattern> arguments;

  static Pattern from(Store& store, const Expression& expression, VariableTable& variables);

  bool is_variable() const { return variable != not_a_variable; }

  // Adds one to the count of each occurrence of a variable.
  void count_variables(std::vector<int>& counts) const;

  // Every variable in it has a value.
  Term instantiate(Store& store, std::span<const Term> values) const;

  // Whether it may match the identity of the operator that it is an argument of.
  bool may_match_identity(Store& store, const VariableTable& variables, Term identity) const;
};

// The subterms of an interned term that are wanted, or have a wanted one inside.
absl::flat_hash_set<Term> subterms_holding(Term term, absl::FunctionRef<bool(Term)> is_wanted);

}  // namespace lazuli
