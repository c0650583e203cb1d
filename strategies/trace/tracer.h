#pragma once

#include <limits>
#include <map>
#include <set>

#include "strategies/rewriter.h"
#include "strategies/stepper/observer.h"
#include "strategies/trace/event.h"
#include "strategies/trace/painter.h"
#include "strategies/trace/sharing.h"

namespace lazuli {

struct TraceOptions {
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

  // A step is shown if it passes all of these. An empty set lets everything pass.
  std::set<std::string> labels;
  std::set<std::string> operators;
  std::size_t condition_depth = unlimited;
  std::size_t term_depth = unlimited;
  bool shows_builtins = true;
  std::uint64_t first_step = 1;

  std::size_t most_steps = unlimited;  // Of those that are shown.
  bool shares = true;                  // Call by need; otherwise by name.
  PaintOptions paint;
};

// Thrown in place of showing one step too many.
class StepLimit : public std::runtime_error {
 public:
  explicit StepLimit(std::size_t most);
};

// While this exists, the rewriter reduces one step at a time, and the sink is told each.
class Tracer : public Observer {
 public:
  Tracer(Rewriter& rewriter, TraceOptions options, TraceSink sink);
  ~Tracer() override;
  Tracer(const Tracer&) = delete;
  Tracer& operator=(const Tracer&) = delete;

  Painter& painter() { return painter_; }
  std::uint64_t rewrites() const { return steps_ - reuses_; }
  std::uint64_t reuses() const { return reuses_; }

  // Call this after the last reduction, however it ended.
  virtual void finish() {}

  void descend(const StepperPath& path) override;
  void ascend(Term normal_form) override;
  Term visit(Term term) override;
  void rewrite(Term redex, Term result, Solver* solver) override;
  void begin_condition(Solver& solver, std::size_t index) override;
  void end_condition(bool holds, Term left, Term right) override;

 protected:
  // For a front end's tracer.
  virtual Span origin() const { return {}; }
  bool is_idle() const { return frames_.empty() && conditions_.empty(); }
  const Sharing& sharing() const { return sharing_; }
  void count_shown();
  bool is_muted = false;  // Steps are neither shown nor numbered.

 private:
  struct OpenFrame {
    const StepperPath* path;
    Term shared;  // Its term, or the node of which that is a mere copy.
  };

  struct OpenCondition {
    const Condition* condition;
    bool is_shown;
  };

  std::span<const StepperFrame> path_to(Term redex) const;
  bool passes(Term redex, const Solver* solver) const;
  TraceEvent describe(TraceEvent::Kind kind, Term redex, Solver* solver);
  void show_step(TraceEvent event, Term result);

  Rewriter& rewriter_;
  Store& store_;
  TraceOptions options_;
  TraceSink sink_;
  Painter painter_;
  Sharing sharing_;
  std::vector<OpenFrame> frames_;  // Of the conditions' paths too.
  std::vector<OpenCondition> conditions_;
  std::map<std::uint32_t, Citation> citations_;
  std::uint64_t steps_ = 0;
  std::uint64_t reuses_ = 0;
  std::size_t shown_ = 0;
};

}  // namespace lazuli
