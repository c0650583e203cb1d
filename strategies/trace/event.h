#pragma once

#include <functional>
#include <string>
#include <vector>

#include "strategies/trace/citation.h"
#include "strategies/trace/picture.h"

namespace lazuli {

// How far the strategy of one operator on the way to a redex has got.
struct StrategyPlace {
  std::string name;
  std::vector<int> strategy;  // In full: with the default spelt out, and ending in 0.
  std::size_t index = 0;
};

// One entry of a trace.
struct TraceEvent {
  enum class Kind {
    // The steps, which are numbered.
    Equation,
    Membership,  // The note is the new sort.
    Builtin,     // The note is the operator's name.
    Reuse,       // The note names the steps that found the result.
    // An equation's left side matches, and the note is a condition. Steps at the next depth follow, and then
    // the verdict, whose note is the reason.
    Condition,
    Holds,
    Fails,
    Demand,  // Whoever reads the result needs this term evaluated too.
    Flow,    // An element passes a stage of a query, as the note tells.
  };

  Kind kind = Kind::Equation;
  std::uint64_t number = 0;
  std::size_t depth = 0;  // How many conditions it lies in.
  Picture term;           // The whole term, before the step.
  Citation statement;
  std::vector<std::pair<std::string, Picture>> substitution;
  // Where the left side matched a part of the redex: the arguments before and after that part, or a count.
  std::string unmatched_before;
  std::string unmatched_after;
  std::vector<StrategyPlace> strategies;  // The last few, ending with the redex's own.
  bool has_more_strategies = false;
  Picture result;  // What takes the redex's place.
  std::string note;
  bool is_later_condition = false;  // Not the statement's first.
  Span origin;                      // The text that a front end made the redex from.

  bool is_step() const { return kind <= Kind::Reuse; }
};

using TraceSink = std::function<void(const TraceEvent&)>;

}  // namespace lazuli
