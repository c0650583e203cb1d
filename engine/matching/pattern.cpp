#include "engine/matching/pattern.h"

#include <absl/container/inlined_vector.h>

#include <algorithm>

#include "engine/store/heap.h"
#include "engine/store/integers.h"

namespace lazuli {
namespace {

class PatternBuilder {
 public:
  PatternBuilder(Store& store, VariableTable& variables, Term whole, bool expands_ground)
      : store_(store),
        variables_(variables),
        open_(subterms_holding(whole, [](Term each) { return each.symbol() == variable_symbol; })),
        expands_ground_(expands_ground) {}

  Pattern build(Term term) {
    Pattern pattern;
    pattern.symbol = term.symbol();
    pattern.theory = store_.traits(term.symbol()).theory;
    if (term.symbol() == variable_symbol) {
      pattern.variable = variables_.number_of(store_.text_of(term), store_.sort_of(term));
      return pattern;
    }
    if (!open_.contains(term)) {
      pattern.ground = store_.heap().keep(term);
      pattern.is_opaque = pattern.theory != Theory::Free || !expands_ground_;
      if (pattern.is_opaque) return pattern;
    }
    add_arguments(pattern, term);
    return pattern;
  }

  // At the top, even a ground pattern may match a part of a term, so its arguments are always needed.
  Pattern build_top(Term term) {
    Pattern pattern = build(term);
    if (pattern.is_opaque && pattern.theory != Theory::Data) {
      pattern.is_opaque = false;
      add_arguments(pattern, term);
    }
    const SymbolId successor = store_.signature().data().successor;
    if (term.symbol() == integer_symbol && sign_of(term) > 0 && successor != no_symbol) {
      pattern.symbol = successor;
      pattern.theory = Theory::Iterated;
      pattern.count = pattern.ground;
      pattern.arguments.push_back(build(store_.integer(0)));
    }
    return pattern;
  }

 private:
  void add_arguments(Pattern& pattern, Term term) {
    std::vector<Term> arguments;
    store_.arguments_of(term, arguments);
    if (pattern.theory == Theory::Iterated) {
      pattern.count = store_.heap().keep(arguments.back());
      arguments.pop_back();
    }
    for (Term argument : arguments) pattern.arguments.push_back(build(argument));
    pattern.may_collapse = may_collapse(pattern);
  }

  bool may_collapse(const Pattern& pattern) {
    if (pattern.ground || pattern.theory == Theory::Free) return false;
    if (store_.signature().symbol(pattern.symbol).attributes.idempotent) return true;
    const Term identity = store_.traits(pattern.symbol).identity;
    auto is_solid = [&](const Pattern& each) {
      return !each.may_match_identity(store_, variables_, identity);
    };
    return identity && std::count_if(pattern.arguments.begin(), pattern.arguments.end(), is_solid) <= 1;
  }

  Store& store_;
  VariableTable& variables_;
  absl::flat_hash_set<Term> open_;
  bool expands_ground_;
};

}  // namespace

int VariableTable::find(std::string_view name, SortId sort) const {
  auto is_it = [&](const Variable& each) { return each.sort == sort && each.name == name; };
  return static_cast<int>(std::find_if(variables_.begin(), variables_.end(), is_it) - variables_.begin());
}

int VariableTable::number_of(std::string_view name, SortId sort) {
  const int number = find(name, sort);
  if (number == size()) variables_.push_back({std::string(name), sort});
  return number;
}

std::vector<int> VariableTable::add_all(const Expression& expression) {
  std::vector<int> numbers;
  for (Expression::Index node = 0; node < expression.size(); ++node) {
    if (!expression.is_variable(node)) continue;
    numbers.push_back(number_of(expression.text(node), expression.variable_sort(node)));
  }
  return numbers;
}

Pattern Pattern::from(Store& store, const Expression& expression, VariableTable& variables) {
  const Term term = store.intern(store.build(
      expression, [&](const std::string& name, SortId sort) { return store.placeholder(name, sort); }));
  return PatternBuilder(store, variables, term, expression.size() <= max_pattern_size).build_top(term);
}

void Pattern::count_variables(std::vector<int>& counts) const {
  if (is_variable()) ++counts[variable];
  for (const Pattern& argument : arguments) argument.count_variables(counts);
}

Term Pattern::instantiate(Store& store, std::span<const Term> values) const {
  if (ground) return ground;
  if (is_variable()) return values[variable];
  absl::InlinedVector<Term, 4> terms;
  for (const Pattern& argument : arguments) terms.push_back(argument.instantiate(store, values));
  if (count) terms.push_back(count);
  return store.apply(symbol, terms);
}

bool Pattern::may_match_identity(Store& store, const VariableTable& variables, Term identity) const {
  if (!identity || ground) return false;
  if (is_variable()) {
    const SortId sort = variables[variable].sort;
    return store.signature().sorts().is_subsort(store.sort_of(identity), sort) ||
           (identity.is_unsettled() && store.statements().may_lower_to(sort));
  }
  const DataSyntax& data = store.signature().data();
  const bool is_numeric = symbol == data.successor || symbol == data.minus;
  return may_collapse || symbol == identity.symbol() || (is_numeric && identity.symbol() == integer_symbol);
}

absl::flat_hash_set<Term> subterms_holding(Term term, absl::FunctionRef<bool(Term)> is_wanted) {
  absl::flat_hash_set<Term> open;
  absl::flat_hash_set<Term> entered;
  std::vector<std::pair<Term, bool>> pending = {{term, false}};  // True once its arguments are done.
  while (!pending.empty()) {
    const auto [next, is_ready] = pending.back();
    pending.pop_back();
    if (!next.is_node()) continue;
    const std::span<const Term> arguments = next.node()->arguments();
    if (is_ready) {
      if (is_wanted(next) ||
          std::any_of(arguments.begin(), arguments.end(), [&](Term each) { return open.contains(each); })) {
        open.insert(next);
      }
    } else if (entered.insert(next).second) {
      pending.emplace_back(next, true);
      for (Term argument : arguments) pending.emplace_back(argument, false);
    }
  }
  return open;
}

}  // namespace lazuli
