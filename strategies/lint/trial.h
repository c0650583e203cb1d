#pragma once

#include <memory>
#include <optional>

#include "strategies/lint/definitions.h"
#include "strategies/rewriter.h"

namespace lazuli::lint {

// Runs examples on the engine, each within small limits. The analyses only suggest faults; a fault is
// reported when a trial shows it.
class Trial {
 public:
  static constexpr int max_rewrites = 3000;

  Trial(const std::shared_ptr<const Module>& module, const Definitions& definitions);

  // These three give nothing at a limit, and for a result that is too large.
  std::optional<Tree> reduce(const Tree& term);
  // Applies only the axioms.
  std::optional<Tree> arrange(const Tree& term);
  // One step at the top; nothing too when the equation does not apply.
  std::optional<Tree> rewrite(const Equation& equation, const Tree& term);

  bool matches(const Tree& pattern, const Tree& term);
  bool is_normal(const Tree& term);
  bool has_normal_arguments(const Tree& term);
  bool runs_away(const Tree& term);

  // The sort of a normal form, with its memberships; no_sort at a limit.
  SortId sort_of_normal(const Tree& term);

  // Whether two terms give different data. Lazy parts are reduced as far as is needed to tell.
  bool differ(const Tree& one, const Tree& other);

 private:
  bool differ(const Tree& one, const Tree& other, int& reductions_left);
  Term build(const Tree& tree);
  std::optional<Tree> read(Term term);
  std::optional<Tree> read(Term term, int& room);

  // Returns false when a limit stops the work.
  template <typename Work>
  bool within_limits(const Work& work);

  const Definitions& definitions_;
  Rewriter rewriter_;
  Store& store_;
};

}  // namespace lazuli::lint
