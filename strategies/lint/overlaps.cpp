#include <algorithm>

#include "strategies/lint/checks.h"
#include "strategies/lint/unify.h"

namespace lazuli::lint {
namespace {

constexpr std::size_t tries_for_a_shape = 24;
constexpr int tries_for_an_operator = 6000;

class OverlapCheck {
 public:
  OverlapCheck(Examination& examination, SymbolId symbol)
      : examination_(examination),
        trial_(examination.trial),
        symbol_(symbol),
        hints_(examination.hints(symbol)) {}

  bool reports(const Equation& earlier, const Equation& later) {
    for (const Tree& left : earlier.lefts) {
      const std::vector<Tree> shapes =
          common_shapes(examination_.definitions, examination_.constructors, left, later.left);
      for (const Tree& shape : shapes) {
        if (tries_left_ > 0 && reports_instance(earlier, later, shape)) return true;
      }
      if (shapes.empty() || are_opposed(earlier, later)) continue;
      // One ground term, or one right side, leaves nothing untried.
      const bool is_exact = shapes.size() == 1 && tries_left_ > 0;
      if (!is_exact ||
          (!variables_of(shapes.front()).empty() && !agree_in_general(earlier, later, shapes.front())))
        examination_.omit("the results of equations that may overlap, beyond some examples", symbol_);
    }
    return false;
  }

 private:
  bool reports_instance(const Equation& earlier, const Equation& later, const Tree& shape) {
    for (const Tree& term : examination_.samples.instances(shape, tries_for_a_shape, hints_)) {
      --tries_left_;
      const std::optional<Tree> first = trial_.rewrite(earlier, term);
      const std::optional<Tree> second = first ? trial_.rewrite(later, term) : std::nullopt;
      if (!first || !second || !trial_.has_normal_arguments(term) || !trial_.differ(*first, *second))
        continue;
      const bool blames_later = examination_.definitions.is_own(later.statement->span);
      if (blames_later) report(later, *second, earlier, *first, term);
      if (!blames_later) report(earlier, *first, later, *second, term);
      return true;
    }
    return false;
  }

  // As in `if X < Y = true` and `if X < Y = false`, under one left side.
  bool are_opposed(const Equation& one, const Equation& other) const {
    if (one.left != other.left || !one.is_conditional() || !other.is_conditional() || one.lefts.size() > 1)
      return false;
    const Definitions& definitions = examination_.definitions;
    if (one.left.contains([&](const Tree& part) { return definitions.has_axioms(part.symbol); }))
      return false;
    const Condition& first = one.statement->conditions.front();
    const Condition& second = other.statement->conditions.front();
    if (first.form != Condition::Form::Equal || second.form != Condition::Form::Equal) return false;
    const auto read = [&](const Expression& expression) {
      return tree_of(definitions.signature(), expression);
    };
    const auto is_constant = [&](const std::optional<Tree>& tree) {
      return tree && tree->is_application() && tree->arguments.empty() &&
             definitions.equations(tree->symbol).empty();
    };
    return read(first.left) && read(first.left) == read(second.left) && is_constant(read(first.right)) &&
           is_constant(read(second.right)) && read(first.right) != read(second.right);
  }

  bool agree_in_general(const Equation& one, const Equation& other, const Tree& shape) {
    const std::optional<Tree> first = trial_.rewrite(one, shape);
    return first && first == trial_.rewrite(other, shape);
  }

  void report(const Equation& own, const Tree& own_step, const Equation& other, const Tree& other_step,
              const Tree& term) {
    const auto result = [&](const Tree& step) {
      return examination_.show(trial_.reduce(step).value_or(step));
    };
    const bool is_more_general =
        !own.is_fallback() && !own.is_conditional() && trial_.matches(own.left, other.left);
    examination_.report(
        "overlap", own.statement->span,
        "this equation and " + Examination::describe(other) +
            " apply to the same term, with different results",
        {examination_.example(term) + " gives " + result(own_step) + " by this one, and " +
             result(other_step) + " by the other",
         is_more_general ? "mend: mark this one [owise]; only the order of the equations decides now"
                         : "mend: narrow a pattern or add a condition, so that at most one applies"});
  }

  Examination& examination_;
  Trial& trial_;
  SymbolId symbol_;
  std::vector<Tree> hints_;
  int tries_left_ = tries_for_an_operator;
};

}  // namespace

void check_overlaps(Examination& examination, const Equations& equations) {
  if (equations.size() < 2) return;
  const auto is_own = [&](const Equation* equation) {
    return examination.definitions.is_own(equation->statement->span);
  };
  OverlapCheck check(examination, equations.front()->left.symbol);
  for (auto later = equations.begin(); later != equations.end(); ++later) {
    for (auto earlier = equations.begin(); earlier != later; ++earlier) {
      const bool compete = (*earlier)->is_fallback() == (*later)->is_fallback();
      if (compete && (is_own(*earlier) || is_own(*later)) && check.reports(**earlier, **later)) break;
    }
  }
}

}  // namespace lazuli::lint
