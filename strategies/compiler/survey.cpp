#include "strategies/compiler/survey.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "strategies/strategy.h"

namespace lazuli {
namespace {

constexpr int deepest_search = 200;
constexpr int calls_in_a_cycle = 4;

void add_operators(const Expression& expression, std::vector<SymbolId>& symbols) {
  for (Expression::Index node = 0; node < expression.size(); ++node) {
    if (expression.is_application(node)) symbols.push_back(expression.symbol(node));
  }
}

bool has_one_stage(const Symbol& symbol) {
  return symbol.attributes.strategy.empty() || Strategy::of(symbol).stages.size() == 1;
}

}  // namespace

bool Survey::is_constructor(SymbolId symbol) {
  if (symbol < first_operator || symbol == store_.signature().data().minus) return false;
  const SymbolTraits& traits = store_.traits(symbol);
  return traits.theory == Theory::Free && traits.inert && !store_.statements().has_memberships() &&
         has_one_stage(store_.signature().symbol(symbol));
}

bool Survey::is_lazy_constructor(SymbolId symbol) {
  return is_constructor(symbol) && std::ranges::count(store_.traits(symbol).evaluated, false) > 0;
}

bool Survey::is_closure(SymbolId symbol) {
  if (!is_constructor(symbol)) return false;
  if (uses_in_patterns_.empty()) {
    uses_in_patterns_.resize(store_.signature().symbol_count());
    for (const auto& statement : store_.module().statements) {
      const Expression& left = statement->left;
      // Only an argument of the top counts once.
      for (Expression::Index node = 0; node < left.size(); ++node) uses_in_patterns_[left.symbol(node)] += 2;
      for (Expression::Index node : left.arguments(left.root())) --uses_in_patterns_[left.symbol(node)];
    }
  }
  return uses_in_patterns_[symbol] == 1;
}

bool Survey::is_free(SymbolId symbol) {
  return symbol >= first_operator && symbol != store_.signature().data().minus &&
         store_.traits(symbol).theory == Theory::Free;
}

bool Survey::is_unfoldable(SymbolId symbol) {
  if (symbol < first_operator) return false;
  const auto [entry, is_new] = is_unfoldable_.emplace(symbol, false);
  if (!is_new) return entry->second;
  const Symbol& declared = store_.signature().symbol(symbol);
  const auto& equations = store_.statements().equations(symbol);
  auto takes_arguments = [&](std::uint32_t number) {
    return rules_[number].left.symbol == symbol && !rules_[number].left.is_opaque;
  };
  return entry->second = !declared.attributes.has_axioms() && !declared.attributes.memo &&
                         declared.attributes.builtin.empty() && has_one_stage(declared) &&
                         !equations.empty() && std::ranges::all_of(equations, takes_arguments);
}

const std::vector<bool>& Survey::stream_kinds() {
  if (stream_kinds_) return *stream_kinds_;
  const Signature& signature = store_.signature();
  std::vector<bool> kinds(signature.sorts().kind_count());
  for (SymbolId id = first_operator; id < signature.symbol_count(); ++id) {
    const Symbol& symbol = signature.symbol(id);
    if (symbol.attributes.strategy.empty() || !is_constructor(id)) continue;
    for (const Declaration& declaration : symbol.declarations) {
      for (int index = 0; index < symbol.arity(); ++index) {
        const bool is_own_sort = signature.sorts().is_subsort(declaration.range, declaration.domain[index]) &&
                                 signature.sorts().is_subsort(declaration.domain[index], declaration.range);
        if (is_own_sort && !store_.traits(id).evaluated[index]) kinds[symbol.range] = true;
      }
    }
  }
  return stream_kinds_.emplace(std::move(kinds));
}

bool Survey::yields_stream(SymbolId symbol) {
  return stream_kinds()[store_.signature().symbol(symbol).range];
}

const std::vector<SymbolId>& Survey::callees_of(SymbolId symbol) {
  const auto [entry, is_new] = callees_.try_emplace(symbol);
  std::vector<SymbolId>& callees = entry->second;
  if (!is_new) return callees;
  for (std::uint32_t number : store_.statements().equations(symbol))
    add_operators(store_.module().statements[number]->right, callees);
  std::ranges::sort(callees);
  callees.erase(std::unique(callees.begin(), callees.end()), callees.end());
  return callees;
}

bool Survey::reaches(std::vector<SymbolId> from, SymbolId target, int calls) {
  absl::flat_hash_set<SymbolId> seen;
  for (; std::ranges::count(from, target) == 0; --calls) {
    if (calls == 1) return false;
    std::vector<SymbolId> next;
    for (SymbolId symbol : from) {
      if (!seen.insert(symbol).second) continue;
      const std::vector<SymbolId>& callees = callees_of(symbol);
      next.insert(next.end(), callees.begin(), callees.end());
    }
    from = std::move(next);
  }
  return true;
}

bool Survey::loops(SymbolId symbol) {
  const auto [entry, is_new] = loops_.emplace(symbol, false);
  if (is_new) entry->second = reaches(callees_of(symbol), symbol, 2);
  return entry->second;
}

bool Survey::leads_to(const Statement& equation, SymbolId symbol) {
  std::vector<SymbolId> called;
  add_operators(equation.right, called);
  return reaches(std::move(called), symbol, calls_in_a_cycle);
}

void Survey::follow(const Rule& rule, Expression::Index node, Results& results) {
  const Expression& right = rule.statement->right;
  if (right.is_variable(node)) {
    const int variable = rule.variables.find(right.text(node), right.variable_sort(node));
    const bool is_stream = stream_kinds()[store_.signature().sorts().kind_of(right.variable_sort(node))];
    for (int index = 0; index < std::ssize(rule.left.arguments); ++index) {
      const Pattern& pattern = rule.left.arguments[index];
      std::vector<int> occurrences(rule.variables.size());
      if (is_stream || pattern.is_variable()) pattern.count_variables(occurrences);
      if (occurrences[variable] > 0 && std::ranges::count(results.passed_arguments, index) == 0)
        results.passed_arguments.push_back(index);
    }
    return;
  }
  if (depth_ == deepest_search) return;
  ++depth_;
  const Results inner = results_of(right.symbol(node));
  results.has_lazy_constructor = results.has_lazy_constructor || inner.has_lazy_constructor;
  for (int index : inner.passed_arguments) follow(rule, right.arguments(node)[index], results);
  --depth_;
}

// An operator that is reached again on the way answers with what is known of it so far.
Survey::Results Survey::results_of(SymbolId symbol) {
  if (const auto found = results_.find(symbol); found != results_.end()) return found->second;
  if (symbol >= first_operator && store_.signature().symbol(symbol).attributes.builtin == "if")
    return {false, {1, 2}};
  Results results{is_lazy_constructor(symbol)};
  if (!is_unfoldable(symbol)) return results;
  results_[symbol] = results = {yields_stream(symbol) && loops(symbol)};
  for (std::uint32_t number : store_.statements().equations(symbol)) {
    const Rule& rule = rules_[number];
    // Such an equation counts only where its closure is at hand.
    const auto closure = std::ranges::find_if(rule.left.arguments,
                                              [&](const Pattern& each) { return is_closure(each.symbol); });
    if (closure != rule.left.arguments.end() && !is_lazy_constructor(closure->symbol) &&
        !yields_stream(closure->symbol)) {
      equation_of_closure_[closure->symbol] = number;
      continue;
    }
    follow(rule, rule.statement->right.root(), results);
    results_[symbol] = results;
  }
  return results;
}

bool Survey::produces(Term term) {
  if (term.symbol() < first_operator || std::ranges::count(stream_kinds(), true) == 0) return false;
  Results results = results_of(term.symbol());
  for (Term argument : term.node()->arguments()) {
    const auto found = equation_of_closure_.find(argument.symbol());
    if (found == equation_of_closure_.end()) continue;
    const Rule& rule = rules_[found->second];
    if (rule.left.symbol == term.symbol()) follow(rule, rule.statement->right.root(), results);
  }
  return results.has_lazy_constructor || std::ranges::any_of(results.passed_arguments, [&](int index) {
           return produces(term.argument(index));
         });
}

}  // namespace lazuli
