#pragma once

#include <absl/functional/function_ref.h>

#include <span>
#include <vector>

#include "engine/matching/matcher.h"
#include "strategies/backend.h"
#include "strategies/rule.h"
#include "strategies/stepper/observer.h"

namespace lazuli {

// Finds the matches of a rule's left side that satisfy its conditions, in the plainest way. The stepper and
// the `match` command use it; compiled code does the same for itself.
class Solver {
 public:
  // True ends the search.
  using Accept = absl::FunctionRef<bool()>;

  // The backend reduces the conditions, and the observer is told of them.
  Solver(Store& store, Backend& backend, const Rule& rule, Observer* observer = nullptr);

  const Rule& rule() const { return rule_; }
  Term subject() const { return subject_.get(); }

  // Calls `accept` at each solution, until it returns true; says whether it did.
  bool solve(Term subject, bool with_extension, Accept accept);

  // These describe the solution that is being offered, or was accepted.
  Term value_of(int variable) const { return values_[variable].get(); }
  Term instantiate(const Expression& expression);
  Extension extension() const { return {before_.get(), after_.get()}; }
  Term result();  // What an equation makes of the subject.

  // Offer matches that differ only in variables on which no condition depends, too.
  void observe_all_variables() { observes_all_ = true; }

 private:
  bool match(const Pattern& pattern, Term subject, bool with_extension, std::size_t next_condition,
             Accept accept);
  bool check_conditions(std::size_t first, Accept accept);
  bool conclude(bool holds, Term left, Term right);
  bool have_their_sorts(std::span<const int> variables);

  Store& store_;
  Backend& backend_;
  const Rule& rule_;
  Observer* observer_;
  Root subject_;
  std::vector<Root> values_;
  Root before_;
  Root after_;
  bool observes_all_ = false;
};

}  // namespace lazuli
