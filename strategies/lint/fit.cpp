#include "strategies/lint/fit.h"

#include <algorithm>

namespace lazuli::lint {
namespace {

using Answer = Fit::Answer;

Fit both(const Fit& one, const Fit& other) { return other.answer > one.answer ? other : one; }

Fit either(const Fit& one, const Fit& other) {
  if (one.answer == Answer::Always || other.answer == Answer::Never) return one;
  if (other.answer == Answer::Always || one.answer == Answer::Never) return other;
  return both(one, other);
}

class Fitter {
 public:
  Fitter(const Definitions& definitions, const Constructors& constructors)
      : definitions_(definitions), constructors_(constructors), signature_(definitions.signature()) {}

  Fit fit_arguments(const Tree& pattern, const Tree& shape) {
    if (pattern.arguments.size() != shape.arguments.size()) return {Answer::Unknown, Doubt::Axioms};
    Fit all;
    for (std::size_t index = 0; index < pattern.arguments.size() && all.answer != Answer::Never; ++index)
      all = both(all, fit(pattern.arguments[index], shape.arguments[index]));
    return all;
  }

 private:
  Fit fit(const Tree& pattern, const Tree& shape) {
    if (pattern.is_variable()) return both(fit_sort(shape, pattern.sort), bind(pattern, shape));
    if (definitions_.has_axioms(pattern.symbol)) return {Answer::Unknown, Doubt::Axioms};
    if (shape.is_variable()) {
      if (shape.is_stand_in || !constructors_.may_have_sort(pattern, shape.sort)) return {Answer::Never};
      return {.answer = Answer::Depends, .variable = &shape};
    }
    if (pattern.is_literal() && shape.is_literal())
      return {pattern.symbol == shape.symbol && pattern.text == shape.text ? Answer::Always : Answer::Never};
    if (pattern.is_literal() || shape.is_literal()) return fit_numeral(pattern, shape);
    return pattern.symbol == shape.symbol ? fit_arguments(pattern, shape) : Fit{Answer::Never};
  }

  // One of the two is an application.
  Fit fit_numeral(const Tree& pattern, const Tree& shape) {
    const Tree unfolded = unfold_numeral(signature_, pattern.is_literal() ? pattern : shape);
    if (unfolded.symbol != (pattern.is_literal() ? shape : pattern).symbol) return {Answer::Never};
    return pattern.is_literal() ? fit_arguments(unfolded, shape) : fit_arguments(pattern, unfolded);
  }

  Fit bind(const Tree& variable, const Tree& shape) {
    const auto [entry, is_new] = bound_.try_emplace(key_of(variable), shape);
    const auto is_stand_in = [](const Tree& part) { return part.is_stand_in; };
    if (is_new || (entry->second == shape && !shape.contains(is_stand_in))) return {};
    return {Answer::Unknown, Doubt::RepeatedVariable};
  }

  Fit fit_sort(const Tree& shape, SortId sort) {
    if (signature_.sorts().is_subsort(sort_of(signature_, shape), sort)) return {};
    if (definitions_.may_lower_to(sort)) return {Answer::Unknown, Doubt::Memberships};
    if (shape.is_stand_in || !constructors_.may_have_sort(shape, sort)) return {Answer::Never};
    if (shape.is_variable()) return {.answer = Answer::Depends, .variable = &shape};
    Fit any{Answer::Never};
    for (const Declaration& declaration : definitions_.symbol(shape.symbol).declarations) {
      if (!signature_.sorts().is_subsort(declaration.range, sort)) continue;
      if (definitions_.has_axioms(shape.symbol)) return {Answer::Unknown, Doubt::Axioms};
      Fit all;
      for (std::size_t index = 0; index < shape.arguments.size(); ++index)
        all = both(all, fit_sort(shape.arguments[index], declaration.domain[index]));
      any = either(any, all);
    }
    return any;
  }

  const Definitions& definitions_;
  const Constructors& constructors_;
  const Signature& signature_;
  Substitution bound_;
};

}  // namespace

Fit fit_of(const Definitions& definitions, const Constructors& constructors, const Tree& pattern,
           const Tree& shape) {
  return Fitter(definitions, constructors).fit_arguments(pattern, shape);
}

}  // namespace lazuli::lint
