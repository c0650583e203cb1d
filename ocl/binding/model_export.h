#pragma once

#include <span>

#include "ocl/binding/binding.h"
#include "ocl/evaluate/evaluation.h"
#include "ocl/evaluate/export.h"

namespace lazuli::ocl {

// The loaded objects as equations for `roots`, `children`, `feature` and so on, as far as the query can read
// them, so that Maude needs no built-in. Throws Refusal where equations cannot tell two features apart.
MaudeData export_model(const Binding& binding, const Program& program, const Query& query,
                       Evaluation& evaluation, std::span<const Term> arguments);

}  // namespace lazuli::ocl
