#pragma once

#include <memory>
#include <vector>

#include "engine/matching/pattern.h"

namespace lazuli {

// A statement with its patterns ready for matching.
struct Rule {
  Rule(Store& store, const Statement& statement, std::uint32_t number);

  const Statement* statement;
  std::uint32_t number;  // In Module::statements.
  VariableTable variables;
  Pattern left;
  std::vector<Pattern> condition_patterns;  // One for each condition; only those of `:=` are used.

  // The variables that the conditions from this one on mention.
  std::vector<bool> variables_in_conditions(std::size_t first) const;

  // Whether it may rewrite a part of a term that has this symbol on top.
  bool extends_under(SymbolId top) const;

 private:
  std::vector<std::vector<int>> condition_variables_;
};

// Prepares each statement of a module when it is first needed.
class RuleBook {
 public:
  explicit RuleBook(Store& store) : store_(store), rules_(store.module().statements.size()) {}

  const Rule& operator[](std::uint32_t number);

 private:
  Store& store_;
  std::vector<std::unique_ptr<Rule>> rules_;
};

}  // namespace lazuli
