#pragma once

#include <vector>

#include "engine/modules/block.h"
#include "engine/modules/clause.h"

namespace lazuli {

struct WrittenOperator {
  OperatorDeclaration declaration;
  Phrase identity;  // It can be parsed only when every operator is known.
};

// Reads an `op` or `ops` clause. A faulty attribute is reported and left out; other faults are thrown.
std::vector<WrittenOperator> read_operators(const Clause& clause, const SortOrder& sorts,
                                            Diagnostics& diagnostics);

// The name that some tokens give an operator; parentheses around them all are no part of it.
std::string read_operator_name(const Phrase& phrase);

// Reads `Nat Nat -> Nat`.
void read_arity(Cursor& cursor, const SortOrder& sorts, OperatorName& name);

// Throws a Fault unless the name's underscores are none, or one for each argument.
void check_underscores(const OperatorName& name, const Span& span);

}  // namespace lazuli
