#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "ocl/desugar/program.h"
#include "strategies/rule.h"

namespace lazuli::ocl {

// Follows which part of a query each term comes from. A generated equation knows that for its right side,
// and what an equation of the library builds comes from where its redex did, however much later it runs.
class Origins {
 public:
  struct Origin {
    Span span;
    std::size_t instance = 0;  // Tells apart the evaluations of one text.
  };

  Origins(Store& store, const Program& program) : store_(store), program_(program) {}

  // These follow the Observer's functions.
  void descend() { frames_.push_back(current()); }
  void ascend() { frames_.pop_back(); }
  void visit(Term term);
  void rewrite(Term result, const Rule* rule);

  Origin current() const { return frames_.empty() ? Origin() : frames_.back(); }
  Origin of(Term term) const;

 private:
  void follow(const Expression& right, std::span<const Span> spans, Term result);
  void spread(Term result);

  Store& store_;
  const Program& program_;
  std::vector<Origin> frames_;
  absl::flat_hash_map<Term, Origin> origins_;
  std::size_t instances_ = 0;
};

}  // namespace lazuli::ocl
