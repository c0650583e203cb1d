#include <algorithm>

#include "strategies/lint/checks.h"

namespace lazuli::lint {
namespace {

constexpr std::size_t rivals_named = 3;

// The equations without conditions that are tried before this one. A parameterised module's equation may
// stand twice, once for each instance.
Equations rivals_of(const Equation& equation, const Equations& all) {
  Equations rivals;
  for (const Equation* other : all) {
    if (other == &equation) break;
    const Span& span = other->statement->span;
    const bool is_same =
        span.file == equation.statement->span.file && span.begin == equation.statement->span.begin;
    if (!other->is_conditional() && !is_same) rivals.push_back(other);
  }
  return rivals;
}

class ReachCheck {
 public:
  explicit ReachCheck(Examination& examination)
      : examination_(examination), definitions_(examination.definitions) {}

  bool reports_shadow(const Equation& equation, const Equations& rivals) {
    Coverage coverage =
        coverage_of(definitions_, examination_.constructors, equation.left, rivals, Arguments::AsEvaluated);
    // The equations of a built-in operator are laws for terms with unknowns.
    if (!coverage.gaps.empty() || (coverage.has_cases && definitions_.is_builtin(equation.left.symbol))) {
      // The matcher knows the axioms, and takes the variables of a subject for unknown constants.
      const auto general = std::ranges::find_if(rivals, [&](const Equation* rival) {
        return has_axioms(rival->left) && examination_.trial.matches(rival->left, equation.left);
      });
      if (general == rivals.end()) return false;
      coverage = {.used = {*general}};
    }
    if (coverage.used.empty()) return false;
    std::string takers;
    for (std::size_t index = 0; index < std::min(coverage.used.size(), rivals_named); ++index)
      takers += (index == 0 ? "" : " or ") + Examination::describe(*coverage.used[index]);
    if (coverage.used.size() > rivals_named) takers += " or another";
    const bool may_swap = !coverage.has_cases && !equation.is_fallback() &&
                          !examination_.trial.matches(equation.left, coverage.used.front()->left);
    const std::string message = coverage.has_cases ? "this equation never applies to constructor terms"
                                                   : "this equation never applies";
    examination_.report("unreachable", equation.statement->span,
                        message + ", because " + takers + " is tried first and takes all that it matches",
                        {may_swap ? "mend: mark the more general equation [owise], or remove this one"
                                  : "mend: remove it, or correct its pattern"});
    return true;
  }

  // Looks for a part of the left side that is always rewritten before the whole is tried.
  bool reports_vanishing_part(const Equation& equation, const Tree& parent) {
    for (std::size_t index = 0; index < parent.arguments.size(); ++index) {
      const Tree& part = parent.arguments[index];
      if (!part.is_application() || !definitions_.reduces_first(parent, index)) continue;
      // Nested applications of an associative operator are one.
      const bool is_flattened = part.symbol == parent.symbol && definitions_.has_axioms(part.symbol);
      if (!is_flattened && (reports_arithmetic(equation, part) || reports_redex(equation, part))) return true;
      if (reports_vanishing_part(equation, part)) return true;
    }
    return false;
  }

 private:
  bool has_axioms(const Tree& tree) const {
    return tree.contains([&](const Tree& part) { return definitions_.has_axioms(part.symbol); });
  }

  bool reports_arithmetic(const Equation& equation, const Tree& part) {
    const std::string& builtin = definitions_.symbol(part.symbol).attributes.builtin;
    const bool is_arithmetic =
        builtin == "integer.add" || builtin == "integer.subtract" || builtin == "integer.multiply";
    // A law of arithmetic is meant for terms with unknowns.
    if (!is_arithmetic || definitions_.is_builtin(equation.left.symbol)) return false;
    const auto is_number = [&](const Tree& argument) {
      return holds_only_integers(sort_of(definitions_.signature(), argument));
    };
    if (!std::ranges::all_of(part.arguments, is_number)) return false;
    examination_.report("unreachable", equation.statement->span,
                        "this equation never applies to numbers, because " + examination_.show_pattern(part) +
                            " is computed before it is tried",
                        {"mend: take a number apart with 's N' or '- N', or test it in a condition"});
    return true;
  }

  bool holds_only_integers(SortId sort) const {
    const Constructors& constructors = examination_.constructors;
    const DataSyntax& data = definitions_.signature().data();
    const auto is_numeric = [&](const Constructors::Form& form) {
      return form.symbol == data.successor || form.symbol == data.minus;
    };
    return !definitions_.sorts().is_error_sort(sort) &&
           std::ranges::all_of(constructors.of(sort), is_numeric) &&
           constructors.abstract_sorts(sort).empty() && constructors.undefined_sorts(sort).empty();
  }

  bool reports_redex(const Equation& equation, const Tree& part) {
    if (definitions_.symbol(part.symbol).attributes.has_identity()) return false;
    for (const Equation& inner : definitions_.equations(part.symbol)) {
      if (inner.is_conditional() || !examination_.trial.matches(inner.left, part)) continue;
      examination_.report("unreachable", equation.statement->span,
                          "this equation never applies, because " + Examination::describe(inner) +
                              " rewrites its part " + examination_.show_pattern(part) + " first",
                          {"mend: write the pattern with the constructors that this part reduces to"});
      return true;
    }
    return false;
  }

  Examination& examination_;
  const Definitions& definitions_;
};

}  // namespace

Equations check_reach(Examination& examination, SymbolId symbol) {
  const Equations all = examination.equations(symbol);
  ReachCheck check(examination);
  Equations reached;
  for (const Equation* equation : all) {
    const bool is_reported = examination.definitions.is_own(equation->statement->span) &&
                             (check.reports_shadow(*equation, rivals_of(*equation, all)) ||
                              check.reports_vanishing_part(*equation, equation->left));
    if (!is_reported) reached.push_back(equation);
  }
  return reached;
}

}  // namespace lazuli::lint
