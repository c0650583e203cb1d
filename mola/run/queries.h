#pragma once

// Has the rewriter reduce a program's queries, and sees that no cached result outlives a change that affects
// it.

#include <absl/functional/function_ref.h>

#include <vector>

#include "mola/run/editor.h"
#include "mola/run/slots.h"
#include "ocl/binding/binding.h"
#include "ocl/evaluate/evaluation.h"

namespace lazuli::mola {

using Match = std::vector<model::ObjectId>;

// An invalid result throws Refusal at the place where it arose. Everything may throw LimitReached.
class Queries {
 public:
  Queries(const Program& program, const ocl::Binding& binding, Editor& editor,
          const RewriterOptions& options);

  Slots& slots() { return slots_; }
  Rewriter& rewriter() { return evaluation_.rewriter(); }

  // No term stands for NULL.
  Term value(QueryId id);
  model::Value stored_value(QueryId id);
  Term term_of(const ExternalResult& value);

  bool first_match(QueryId id, Match& match);
  // Gives `visit` each match until it returns false. Returns whether there were no more.
  bool each_match(QueryId id, absl::FunctionRef<bool(const Match&)> visit);

  // Whether a change since then may have given the query another result.
  bool is_affected(QueryId id, Moment since) const {
    return editor_.has_changed(program_.queries[id].footprint, since);
  }

 private:
  // Building an index costs many plain searches, so a query gets one only after a run of those without a
  // change.
  struct History {
    Moment last_run = 0;
    std::uint64_t calm_runs = 0;
  };

  Term run(QueryId id);
  const ocl::Query& choose_version(QueryId id);
  void forget_memos(SymbolId first, SymbolId end);
  void require_valid(QueryId id, Term value);
  void read_match(QueryId id, Term term, Match& match);

  const Program& program_;
  const ocl::Binding& binding_;
  Editor& editor_;
  ocl::Evaluation evaluation_;
  Store& store_;
  Slots slots_;
  SymbolId yes_, no_, null_, pair_, cell_, end_, failed_, elements_;
  std::vector<History> histories_;
  std::uint64_t model_version_ = 0;
  std::vector<Term> arguments_;
};

}  // namespace lazuli::mola
