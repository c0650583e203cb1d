#pragma once

#include <vector>

#include "engine/syntax/chart.h"

namespace lazuli {

// What a parsed phrase says.
struct Reading {
  std::vector<Expression> terms;   // A phrase that is a term.
  std::vector<Condition> clauses;  // A statement's head, and then its conditions.
  std::optional<Chart::Ambiguity> ambiguity;
};

// One reading of a phrase of the chart, taking the rival derivation at `swapped`.
Reading read_phrase(const Grammar& grammar, Chart& chart, std::span<const Token> tokens, Chart::Id phrase,
                    Chart::Id swapped = Chart::none);

}  // namespace lazuli
