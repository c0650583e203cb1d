#pragma once

// The phrases that the formats of a trace have in common.

#include <string>
#include <vector>

#include "cli/trace/writer.h"

namespace lazuli {

// As in "reduce in NAT : 1 + 2 ." or "evaluate 1 + 2".
std::string title_of(const TraceHeading& heading);

// As in "12 rewrites, 1 result reused".
std::string counts_of(const TraceOutcome& outcome);

// What was applied, in a word or two: "[label]", "built-in _+_", or the place of an unlabelled equation.
std::string short_rule_of(const TraceEvent& event);

// The same in full, as in "[label] f(X) = X  (file:3)".
std::string rule_of(const TraceEvent& event);
std::string rule_of(const Citation& statement);

// As in "take (1 [2] 0) > sieve (1 [0])".
std::string strategies_of(const TraceEvent& event);

// As in "select 1:17", on one line and cut short. A definition's file is named too.
std::string origin_of(const Span& origin);

// "holds", or as in "fails: 1 is not 0".
std::string verdict_of(const TraceEvent& event);

// One line each, the later ones indented.
std::vector<std::string> lines_of(const StuckCall& stuck);

}  // namespace lazuli
