#pragma once

// The plain evaluator: the readable definition of reduction, against which the compiled ones are tested.
// It rewrites one subterm at a time, shares no result, and keeps the path from the root to that subterm.

#include <vector>

#include "strategies/backend.h"
#include "strategies/builtin_call.h"
#include "strategies/meter.h"
#include "strategies/rule.h"
#include "strategies/strategy.h"

namespace lazuli {

class Stepper final : public Backend {
 public:
  Stepper(Store& store, const BuiltinTable& builtins, Meter& meter);

  Term reduce(Term term) override;
  Term settle(Term term) override;

 private:
  // A term on the path, and how far its strategy has got.
  struct Frame {
    Root term;
    Strategy strategy;
    std::size_t stage = 0;
    std::vector<Root> arguments;
    std::vector<int> to_reduce;  // The arguments that this stage has yet to reduce, the next one last.
  };

  // Conditions are reduced by recursion, which this bounds.
  class Nesting;

  Frame frame_for(Term term);
  void begin_stage(Frame& frame);
  // These return no term where nothing changes.
  Term rebuild(Frame& frame);
  Term rewrite_at_top(const Frame& frame);
  Term apply_builtin(Term term, bool is_first_stage);
  Term apply_equation(const Rule& rule, const Root& term);
  void apply_memberships(const Root& term);
  void settle_arguments(const Root& term);
  std::vector<Term> arguments_of(Term term) const;

  Store& store_;
  const BuiltinTable& builtins_;
  Meter& meter_;
  RuleBook rules_;
  int nesting_ = 0;
};

}  // namespace lazuli
