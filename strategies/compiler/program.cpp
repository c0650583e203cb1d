#include "strategies/compiler/program.h"

#include "strategies/compiler/procedure_compiler.h"

namespace lazuli {
namespace {

// The sort of X if the rule is `X ; X = X`, and else none.
SortId idempotent_sort_of(const Rule& rule, SymbolId symbol) {
  const Statement& statement = *rule.statement;
  const Pattern& left = rule.left;
  const Expression& right = statement.right;
  const bool is_idempotence = statement.conditions.empty() && !statement.otherwise && left.symbol == symbol &&
                              !left.may_collapse && left.arguments.size() == 2 &&
                              rule.variables.size() == 1 && left.arguments[0].is_variable() &&
                              left.arguments[1].is_variable() && right.is_variable(right.root());
  return is_idempotence ? rule.variables[0].sort : no_sort;
}

}  // namespace

Program::Program(Store& store, const BuiltinTable& builtins, Meter& meter, bool counts_statements,
                 bool optimises)
    : store_(store),
      builtins_(builtins),
      meter_(meter),
      counts_statements_(counts_statements),
      optimises_(optimises),
      rules_(store),
      sorts_(store),
      survey_(store, rules_),
      specialisations_(store.signature().symbol_count() * role_count),
      operators_(store.signature().symbol_count()),
      procedures_(store.signature().symbol_count() * role_count +
                  (optimises ? Specialisations::capacity : 0)),
      results_(std::make_unique<Term[]>(max_pattern_size + 2)) {}

const Operator& Program::operator_of(SymbolId symbol) {
  if (operators_[symbol] != nullptr) return *operators_[symbol];
  Operator known{Strategy::of(store_.signature().symbol(symbol)), primitive_of(store_.signature(), symbol),
                 store_.statements().equations(symbol)};
  const SymbolTraits& traits = store_.traits(symbol);
  if (traits.theory == Theory::Bag && known.strategy.reduces_first(0) && !known.equations.empty()) {
    const SortId sort = idempotent_sort_of(rules_[known.equations.front()], symbol);
    if (sort != no_sort && !store_.statements().may_lower_to(sort)) {
      known.idempotent_sort = sort;
      known.equations.erase(known.equations.begin());
    }
  }
  operators_[symbol] = std::make_unique<Operator>(std::move(known));
  return *operators_[symbol];
}

void Program::compile(ProcedureId id) {
  procedures_[id] = std::make_unique<Procedure>(compile_procedure(*this, id));
}

}  // namespace lazuli
