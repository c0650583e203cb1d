#pragma once

#include <map>
#include <vector>

#include "ocl/types/core.h"

namespace lazuli::ocl {

// A query, or the body of a `def:`, with the variables that it is given.
struct Function {
  SymbolId symbol = no_symbol;
  std::vector<VariablePtr> parameters;
  CorePtr body;
};

// For each definition, which of its parameters it grows from one recursive call to the next.
using GrownParameters = std::map<SymbolId, std::vector<bool>>;

// Finds those parameters, and marks them as accumulators.
std::vector<bool> mark_grown_parameters(const Function& function, const Builder& builder);

// Stores the finite collections that loops grow (see ocl-spec/accumulators.maude).
void store_accumulators(Core& node, const Builder& builder, const GrownParameters& grown);

// Moves what a loop repeats out of it, to a lazy `let`, and gives a collection that it searches an index (see
// ocl-spec/indexes.maude). No value changes, since nothing is evaluated until it is needed.
void hoist_invariants(Function& function, const Builder& builder, bool strict);

}  // namespace lazuli::ocl
