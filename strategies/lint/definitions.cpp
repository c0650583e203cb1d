#include "strategies/lint/definitions.h"

#include <algorithm>

namespace lazuli::lint {
namespace {

bool repeats_a_variable(const Tree& tree) {
  std::size_t occurrences = 0;
  tree.for_each([&](const Tree& part) { occurrences += part.is_variable() ? 1 : 0; });
  return occurrences > variables_of(tree).size();
}

// An associative application may have more arguments than its operator has places.
int declared_place(const Symbol& symbol, int argument) { return std::min(argument, symbol.arity() - 1); }

}  // namespace

Definitions::Definitions(const Module& module, const std::set<SourcePtr>& own_files)
    : module_(module), own_files_(own_files), index_(module), operators_(module.signature.symbol_count()) {
  for (const auto& statement : module.statements) note_patterns(*statement);
  for (SymbolId id = first_operator; id < operators_.size(); ++id) {
    operators_[id].strategy = Strategy::of(symbol(id));
    bool has_own_equation = false;
    for (const std::uint32_t number : index_.equations(id)) {
      const Statement& statement = *module.statements[number];
      if (statement.left.symbol(statement.left.root()) != id) continue;
      add_equation(id, statement);
      has_own_equation = has_own_equation || is_own(statement.span);
    }
    if (has_own_equation) own_operators_.push_back(id);
    operators_[id].is_constructor = looks_like_constructor(id);
  }
}

void Definitions::add_equation(SymbolId id, const Statement& statement) {
  const std::optional<Tree> left = tree_of(signature(), statement.left);
  if (!left || left->symbol != id) {
    operators_[id].has_huge_pattern = true;
    return;
  }
  Equation equation{&statement, *left, tree_of(signature(), statement.right), {*left}};
  if (symbol(id).attributes.commutative) std::ranges::reverse(equation.lefts.emplace_back(*left).arguments);
  operators_[id].equations.push_back(std::move(equation));
}

void Definitions::note_patterns(const Statement& statement) {
  const auto note = [&](const Expression& pattern, Expression::Index end) {
    for (Expression::Index node = 0; node < end; ++node)
      operators_[pattern.symbol(node)].is_in_a_pattern = true;
  };
  if (!statement.executable) return;
  note(statement.left, statement.is_membership() ? statement.left.size() : statement.left.root());
  for (const Condition& condition : statement.conditions) {
    if (condition.form == Condition::Form::Match) note(condition.left, condition.left.size());
  }
}

bool Definitions::looks_like_constructor(SymbolId id) const {
  const Symbol& declared = symbol(id);
  if (std::ranges::any_of(declared.declarations, &Declaration::constructor)) return true;
  if (is_builtin(id) || !is_own(declared.declarations.front().span)) return false;
  const Operator& used = operators_[id];
  const bool is_undefined = used.equations.empty() && !used.has_huge_pattern;
  if (is_undefined && used.is_in_a_pattern) return true;
  if (has_declared_constructors(declared.declarations.front())) return false;
  if (is_undefined || used.is_in_a_pattern) return true;
  // The equations of a set or a list only tidy it.
  const auto drops_repeats = [](const Equation& equation) { return repeats_a_variable(equation.left); };
  return declared.attributes.associative &&
         (declared.attributes.has_identity() || std::ranges::any_of(used.equations, drops_repeats));
}

// Whether the declaration's author would have written `ctor` on a constructor of its sort.
bool Definitions::has_declared_constructors(const Declaration& declaration) const {
  for (SymbolId id = first_operator; id < signature().symbol_count(); ++id) {
    const std::string& builtin = symbol(id).attributes.builtin;
    for (const Declaration& other : symbol(id).declarations) {
      const bool is_beside = other.span.file == declaration.span.file;
      if (other.constructor && is_beside && sorts().is_subsort(other.range, declaration.range)) return true;
      const bool makes_data =
          other.constructor || (!builtin.empty() && builtin != "if" && !is_own(other.span));
      if (makes_data && other.range == declaration.range) return true;
    }
  }
  return false;
}

bool Definitions::has_axioms(SymbolId id) const {
  return symbol(id).attributes.has_axioms() && !symbol(id).attributes.iterated;
}

bool Definitions::reduces_first(const Tree& application, int argument) const {
  return operators_[application.symbol].strategy.reduces_first(
      declared_place(symbol(application.symbol), argument));
}

bool Definitions::reduces_ever(const Tree& application, int argument) const {
  const int place = declared_place(symbol(application.symbol), argument);
  return std::ranges::any_of(
      operators_[application.symbol].strategy.stages,
      [&](const Strategy::Stage& stage) { return std::ranges::count(stage, place) > 0; });
}

}  // namespace lazuli::lint
