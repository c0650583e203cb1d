#include "strategies/rule.h"

namespace lazuli {

Rule::Rule(Store& store, const Statement& statement, std::uint32_t number)
    : statement(&statement), number(number), left(Pattern::from(store, statement.left, variables)) {
  for (const Condition& condition : statement.conditions) {
    const bool is_match = condition.form == Condition::Form::Match;
    condition_patterns.push_back(is_match ? Pattern::from(store, condition.left, variables) : Pattern());
    std::vector<int> mentioned = variables.add_all(condition.left);
    for (int variable : variables.add_all(condition.right)) mentioned.push_back(variable);
    condition_variables_.push_back(std::move(mentioned));
  }
}

std::vector<bool> Rule::variables_in_conditions(std::size_t first) const {
  std::vector<bool> mentioned(variables.size());
  for (std::size_t condition = first; condition < condition_variables_.size(); ++condition) {
    for (int variable : condition_variables_[condition]) mentioned[variable] = true;
  }
  return mentioned;
}

bool Rule::extends_under(SymbolId top) const {
  if (statement->is_membership()) return false;
  if (left.theory == Theory::Iterated) return true;  // An integer is a successor's term too.
  return left.symbol == top && (left.theory == Theory::List || left.theory == Theory::Bag);
}

const Rule& RuleBook::operator[](std::uint32_t number) {
  if (rules_[number] == nullptr) {
    rules_[number] = std::make_unique<Rule>(store_, *store_.module().statements[number], number);
  }
  return *rules_[number];
}

}  // namespace lazuli
