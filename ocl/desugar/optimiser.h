#pragma once

#include <map>
#include <vector>

#include "ocl/types/core.h"

namespace lazuli::ocl {

class Program;

// A query, or the body of a `def:`, with the variables that it is given.
struct Function {
  SymbolId symbol = no_symbol;
  std::vector<VariablePtr> parameters;
  CorePtr body;
  bool is_repeated = false;  // One evaluation may call it many times, as it may a definition or an invariant.
};

// For each definition, which of its parameters it grows from one recursive call to the next.
using GrownParameters = std::map<SymbolId, std::vector<bool>>;

// Finds those parameters, and marks them as accumulators.
std::vector<bool> mark_grown_parameters(const Function& function, const Builder& builder);

// Stores the finite collections that loops grow (see ocl-spec/accumulators.maude).
void store_accumulators(Core& node, const Builder& builder, const GrownParameters& grown);

// Calls a cheaper operator where the types allow: `collectChained` for a `collect` that only concatenates,
// and `isOfClass` or `selectByClass` for a class that is written out.
void take_shortcuts(Core& node, const Builder& builder);

// Where a loop searches one collection for one value after another, gives the search only its candidates (see
// ocl-spec/joins.maude). The grouping is left in the loop, for the next two steps to move out. Returns
// whether there was any.
bool join_searches(Function& function, const Builder& builder);

// Moves what a function computes from the whole model, whatever its arguments are, into `memo` constants. It
// declares them, and returns their definitions.
std::vector<Function> extract_constants(Function& function, Program& program, const Builder& builder,
                                        bool strict);

// The collection with an index (see ocl-spec/indexes.maude).
CorePtr indexed(const CorePtr& source, const Builder& builder, bool strict);

// Moves what a loop repeats out of it, to a lazy `let`, and gives a collection that it searches an index (see
// ocl-spec/indexes.maude). No value changes, since nothing is evaluated until it is needed.
void hoist_invariants(Function& function, const Builder& builder, bool strict);

}  // namespace lazuli::ocl
