#include <algorithm>

#include "strategies/lint/checks.h"

namespace lazuli::lint {
namespace {

constexpr std::size_t cases_named = 4;
constexpr std::size_t tries_when_sure = 12;
constexpr std::size_t tries_in_doubt = 100;

std::string reason_for(Doubt doubt) {
  switch (doubt) {
    case Doubt::Conditions: return "cases that depend on conditions, beyond some examples";
    case Doubt::Memberships: return "cases that depend on memberships, beyond some examples";
    case Doubt::RepeatedVariable: return "cases that repeat a variable, beyond some examples";
    case Doubt::TooManyCases: return "cases that are too many to list, beyond some examples";
    default: return "cases over constructors that are not free, beyond some examples";
  }
}

bool is_partial(const SortOrder& sorts, const Declaration& declaration) {
  return sorts.is_error_sort(declaration.range) || declaration.metadata == "partial";
}

class CaseCheck {
 public:
  CaseCheck(Examination& examination, SymbolId symbol)
      : examination_(examination),
        definitions_(examination.definitions),
        symbol_(symbol),
        equations_(examination.equations(symbol)),
        hints_(examination.hints(symbol)) {}

  void check(const Declaration& declaration) {
    const Coverage coverage =
        coverage_of(definitions_, examination_.constructors, general_application(symbol_, declaration),
                    equations_, Arguments::Constructors);
    std::vector<Tree> missing;
    std::optional<Tree> first_example;
    for (const Gap& gap : coverage.gaps) {
      const std::optional<Tree> example = stuck_instance(gap);
      if (!example) examination_.omit(reason_for(gap.doubt), symbol_);
      if (!example || is_known(*example)) continue;
      if (!first_example) first_example = example;
      const bool is_general = gap.doubt == Doubt::None && !variables_of(gap.shape).empty();
      missing.push_back(is_general ? gap.shape : examination_.trial.arrange(*example).value_or(*example));
    }
    if (first_example) report(declaration, missing, *first_example);
  }

 private:
  std::optional<Tree> stuck_instance(const Gap& gap) {
    Trial& trial = examination_.trial;
    const std::size_t tries = gap.doubt == Doubt::None ? tries_when_sure : tries_in_doubt;
    for (const Tree& instance : examination_.samples.instances(gap.shape, tries, hints_)) {
      if (gap.doubt != Doubt::None && may_wait_for_a_value(instance)) continue;
      const std::optional<Tree> arranged = trial.arrange(instance);
      if (arranged && arranged->symbol == symbol_ && trial.is_normal(instance) &&
          trial.has_normal_arguments(instance))
        return instance;
    }
    return std::nullopt;
  }

  // A term with a variable may be stuck only for want of its value.
  bool may_wait_for_a_value(const Tree& instance) {
    const std::vector<Tree> variables = variables_of(instance);
    const auto is_concrete = [&](const Tree& variable) {
      return std::ranges::count(examination_.constructors.abstract_sorts(variable.sort), variable.sort) == 0;
    };
    const auto matches = [&](const Equation* equation) {
      return examination_.trial.matches(equation->left, instance);
    };
    return !variables.empty() &&
           (std::ranges::any_of(variables, is_concrete) || std::ranges::any_of(equations_, matches));
  }

  // Overloads, and the two orders of a commutative operator, lead to the same examples.
  bool is_known(const Tree& example) {
    const std::optional<Tree> arranged = examination_.trial.arrange(example);
    if (std::ranges::count(examples_, arranged) > 0) return true;
    examples_.push_back(arranged);
    return false;
  }

  void report(const Declaration& declaration, const std::vector<Tree>& missing, const Tree& example) {
    std::string cases;
    for (std::size_t index = 0; index < std::min(missing.size(), cases_named); ++index)
      cases += (index == 0 ? "" : ", nor for ") + examination_.show_pattern(missing[index]);
    if (missing.size() > cases_named) cases += ", nor for other cases";
    const auto tried = std::ranges::find_if(equations_, [&](const Equation* equation) {
      return examination_.trial.matches(equation->left, example);
    });
    const std::string cause =
        tried == equations_.end() ? "" : ": the condition of " + Examination::describe(**tried) + " fails";
    const std::string partial = definitions_.symbol(symbol_).arity() == 0
                                    ? ""
                                    : ", or write '~>' for '->' to declare the operator partial";
    examination_.report(
        "missing-case", declaration.span, examination_.name(symbol_) + " has no equation for " + cases,
        {examination_.example(example) + " is stuck" + cause, "mend: add what is missing" + partial});
  }

  Examination& examination_;
  const Definitions& definitions_;
  SymbolId symbol_;
  Equations equations_;
  std::vector<Tree> hints_;
  std::vector<std::optional<Tree>> examples_;
};

}  // namespace

void check_cases(Examination& examination, SymbolId symbol) {
  const Definitions& definitions = examination.definitions;
  const std::vector<Declaration>& declarations = definitions.symbol(symbol).declarations;
  if (std::ranges::any_of(declarations, &Declaration::constructor)) return;
  if (definitions.is_builtin(symbol)) return examination.omit("cases of built-in operators", symbol);
  if (definitions.is_constructor(symbol) || definitions.is_in_a_pattern(symbol))
    return examination.omit("cases of operators that have equations and also serve as data", symbol);
  CaseCheck check(examination, symbol);
  for (const Declaration& declaration : declarations) {
    if (definitions.is_own(declaration.span) && !is_partial(definitions.sorts(), declaration))
      check.check(declaration);
  }
}

}  // namespace lazuli::lint
