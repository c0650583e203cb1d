#pragma once

#include "engine/modules/clause.h"
#include "engine/syntax/term_parser.h"

namespace lazuli {

// Reads a `var` or `vars` clause into `variables`.
void read_variables(const Clause& clause, const SortOrder& sorts, VariableSorts& variables,
                    Diagnostics& diagnostics);

}  // namespace lazuli
