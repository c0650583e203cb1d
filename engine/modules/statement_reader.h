#pragma once

#include <vector>

#include "engine/modules/clause.h"
#include "engine/syntax/term_parser.h"

namespace lazuli {

// Reads an equation or membership, with its label and attributes, and reports what is wrong with it. A
// clause that has run on into others for want of a full stop gives their statements too.
std::vector<Statement> read_statements(const Clause& clause, TermParser& parser, Diagnostics& diagnostics);

}  // namespace lazuli
