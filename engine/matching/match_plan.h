#pragma once

#include <vector>

#include "engine/matching/pattern.h"

namespace lazuli {

// A pattern with what the matcher can work out before it sees a term.
struct Goal {
  const Pattern* pattern = nullptr;
  int position = 0;            // Among its parent's arguments.
  std::vector<Goal> goals;     // The arguments, in the order in which to match them.
  bool is_linear = false;      // A variable that occurs once, and has no value yet.
  bool is_unobserved = false;  // And on which no condition depends, so one value is as good as another.

  // The rest describes an argument of an associative operator.
  bool may_be_empty = false;
  bool may_be_many = false;
  int multiplicity = 1;   // Of a variable that may be many, under `comm`.
  SortSet element_sorts;  // What the leaves of its value may be.
  int leaves_needed_after = 0;
  bool is_last_flexible = false;  // Every later argument takes exactly one leaf.

  bool is_single() const { return !may_be_empty && !may_be_many; }
};

// What a matcher is asked, apart from the terms.
struct MatchQuestion {
  std::vector<const Pattern*> patterns;  // Each gets a subject of its own.
  const VariableTable* variables = nullptr;
  std::vector<bool> bound;      // The variables that have values beforehand.
  std::vector<bool> observed;   // The variables that matter to whether a match is accepted.
  bool with_extension = false;  // The one pattern may match a part of its subject.
};

// A goal for each pattern, in the order in which to match them.
std::vector<Goal> plan_match(Store& store, const MatchQuestion& question);

}  // namespace lazuli
