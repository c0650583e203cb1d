#pragma once

// The plain evaluator: the readable definition of reduction, against which the compiled ones are tested.
// It rewrites one subterm at a time, shares no result, and keeps the path from the root to that subterm.
// Recording the steps, and call by need, are left to an Observer.

#include <vector>

#include "strategies/backend.h"
#include "strategies/builtin_call.h"
#include "strategies/meter.h"
#include "strategies/rule.h"
#include "strategies/stepper/observer.h"

namespace lazuli {

class Stepper final : public Backend {
 public:
  Stepper(Store& store, const BuiltinTable& builtins, Meter& meter, Observer* observer = nullptr);

  Term reduce(Term term) override;
  Term settle(Term term) override;

 private:
  using Frame = StepperFrame;
  using Path = StepperPath;

  // Conditions are reduced by recursion, which this bounds.
  class Nesting;

  void descend(Path& path, Term term);
  void start(Frame& frame, Term term);
  void begin_stage(Frame& frame);
  // These return no term where nothing changes.
  Term rebuild(Frame& frame);
  Term rewrite_at_top(const Frame& frame);
  Term apply_builtin(Term term, bool is_first_stage);
  void apply_memberships(const Root& term);
  void count(Solver& solver, Term result);
  void settle_arguments(const Root& term);
  std::vector<Term> arguments_of(Term term) const;

  Store& store_;
  const BuiltinTable& builtins_;
  Meter& meter_;
  Observer nobody_;
  Observer& observer_;
  RuleBook rules_;
  int nesting_ = 0;
};

}  // namespace lazuli
