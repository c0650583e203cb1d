#pragma once

#include <optional>
#include <vector>

#include "ocl/check/explanation.h"

namespace lazuli::ocl {

// An invariant, precondition or postcondition, compiled once for all the objects that it is judged on.
struct CompiledConstraint {
  Probe probe;
  std::optional<Query> message;
  std::size_t arity = 0;

  // The violation lacks its subject. Throws as Explainer::judge does.
  std::optional<Violation> judge(Explainer& explainer, std::span<const Term> arguments) const;
};

// `C.allInstances()`, with the name in full.
SyntaxPtr instances_of(const model::Metamodel& metamodel, model::ClassifierId type, const Span& span);

// These throw Refusal. Every argument of an invariant is its object.
CompiledConstraint compile_invariant(const Binding& binding, Program& program,
                                     const model::Constraint& invariant, Diagnostics& warnings);

// The arguments are `self`, the operation's, and for a postcondition `result`.
CompiledConstraint compile_condition(const Binding& binding, Program& program, model::OperationId operation,
                                     const model::Constraint& condition, bool is_postcondition,
                                     Diagnostics& warnings);

}  // namespace lazuli::ocl
