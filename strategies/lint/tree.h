#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/signature/signature.h"

namespace lazuli::lint {

// A small term that is easy to take apart. The analyses may recurse over one, because a larger term never
// becomes a Tree. An `iter` operator is written out.
struct Tree {
  static constexpr int max_size = 600;

  SymbolId symbol = variable_symbol;
  std::vector<Tree> arguments;
  std::string text;          // A variable's name, or a literal as in an Expression.
  SortId sort = no_sort;     // Of a variable.
  bool is_stand_in = false;  // For all the values of its sort that no pattern names.

  static Tree variable(std::string name, SortId sort) { return {.text = std::move(name), .sort = sort}; }
  static Tree literal(SymbolId symbol, std::string text) {
    return {.symbol = symbol, .text = std::move(text)};
  }

  bool is_variable() const { return symbol == variable_symbol; }
  bool is_application() const { return symbol >= first_operator; }
  bool is_literal() const { return !is_variable() && !is_application(); }
  bool operator==(const Tree& other) const = default;

  // Visits parents before their arguments.
  template <typename Visit>
  void for_each(const Visit& visit) const {
    visit(*this);
    for (const Tree& argument : arguments) argument.for_each(visit);
  }

  template <typename Test>
  bool contains(const Test& test) const {
    bool found = false;
    for_each([&](const Tree& part) { found = found || test(part); });
    return found;
  }
};

// The numbers of the arguments that lead from a root to one of its parts.
using Path = std::vector<int>;

using VariableKey = std::pair<std::string, SortId>;
using Substitution = std::map<VariableKey, Tree>;

inline VariableKey key_of(const Tree& variable) { return {variable.text, variable.sort}; }

// Nothing when the expression is too large.
std::optional<Tree> tree_of(const Signature& signature, const Expression& expression);
Expression expression_of(const Tree& tree);

// Applies an operator `count` times; nothing when that is too often to write out.
std::optional<Tree> iterated(SymbolId symbol, Tree argument, const std::string& count, int& room);

int size_of(const Tree& tree);
SortId sort_of(const Signature& signature, const Tree& tree);

// Each once, from left to right.
std::vector<Tree> variables_of(const Tree& tree);

Tree substitute(const Tree& tree, const Substitution& substitution);
const Tree& part_at(const Tree& tree, const Path& path);
Tree replace_at(Tree tree, const Path& path, Tree part);

// A numeral as the application that it stands for: 3 as `s 2`, and -3 as `- 3`. Any other tree stays.
Tree unfold_numeral(const Signature& signature, const Tree& tree);

}  // namespace lazuli::lint
