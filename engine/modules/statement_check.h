#pragma once

#include "engine/signature/module.h"
#include "engine/syntax/lexer.h"

namespace lazuli {

// Throws a Fault unless the statement keeps the promises of engine/signature/module.h: its variables are
// bound before they are used, and its patterns are not too large. The text, where known, places the fault.
void check_statement(const Statement& statement, const Phrase& text);

// The same for the pattern and conditions of a `match` command.
void check_match(const Expression& pattern, const std::vector<Condition>& conditions, const Phrase& text);

}  // namespace lazuli
