#pragma once

#include "strategies/lint/constructors.h"

namespace lazuli::lint {

// Why the patterns alone do not tell whether an equation applies.
enum class Doubt { None, Conditions, Axioms, Memberships, RepeatedVariable, TooManyCases };

// Whether a pattern matches the instances of a shape, which is a term whose variables stand for any
// constructor terms. `Always` is certain. `Never` ignores instances that an identity collapses.
struct Fit {
  enum class Answer { Always, Unknown, Depends, Never };  // When two are joined, the later one wins.

  Answer answer = Answer::Always;
  Doubt doubt = Doubt::None;       // Why it is unknown.
  const Tree* variable = nullptr;  // The variable of the shape that it depends on.
};

// Both have the same operator on top.
Fit fit_of(const Definitions& definitions, const Constructors& constructors, const Tree& pattern,
           const Tree& shape);

}  // namespace lazuli::lint
