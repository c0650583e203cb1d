#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "engine/store/store.h"

namespace lazuli {

// Call by need for an observed stepper. Compiled code keeps a suspended term's normal form in the term's
// slot; this keeps it beside the term, with the steps that led there.
class Sharing {
 public:
  struct Result {
    Term normal_form;
    std::uint64_t first_step;
    std::uint64_t last_step;
  };

  explicit Sharing(Store& store) : store_(store) {}

  // These follow the Observer's functions. `steps` is the number of steps so far.
  void descend() { frames_.push_back(visited_.size()); }
  void visit(Term term, std::uint64_t steps);
  void ascend(Term normal_form, std::uint64_t steps);

  // Null unless this very node, or under `memo` an equal one, has been reduced to something else.
  const Result* find(Term term) const;

 private:
  Term key_of(Term term) const;

  Store& store_;
  std::vector<std::pair<Term, std::uint64_t>> visited_;  // Suspended terms whose normal form is awaited.
  std::vector<std::size_t> frames_;                      // Where each frame's part of those begins.
  absl::flat_hash_map<Term, Result> results_;
};

}  // namespace lazuli
