#pragma once

// Chooses the match for each turn of a loop (rules 16 and 20). It only schedules: every match is the
// rewriter's.
//
// A fixed loop searches once. For the others, searching from the start at every turn would take quadratic
// time. They fetch a batch of matches, and have each confirmed when its turn comes; then they try the objects
// that are new; and they end when a fresh search finds nothing.

#include <absl/container/flat_hash_set.h>

#include "mola/run/queries.h"

namespace lazuli::mola {

class Turns {
 public:
  Turns(const Loop& loop, Queries& queries, const Editor& editor);

  const Loop& loop() const { return *loop_; }
  std::size_t bytes_used() const;

  // Gives the loop's elements the values that they had before it.
  void restore_elements() const;

  // Whether the next call may search with the head's references, which must then hold objects.
  bool will_search() const { return loop_->kind != Loop::Kind::Fixed || !has_searched_; }
  bool next(Match& match);

 private:
  const Search& search() const { return loop_->head.search; }
  bool is_alive(model::ObjectId object) const {
    return !editor_->model().objects.object(object).is_destroyed;
  }
  bool fetch_batch();
  bool next_in_batch(Match& match);
  bool next_new_object(Match& match);
  bool confirm(model::ObjectId variable, Match& match);

  const Loop* loop_;
  Queries* queries_;
  const Editor* editor_;
  std::vector<Term> outer_values_;
  std::vector<model::ObjectId> batch_;  // The matches, one after another.
  std::size_t position_ = 0;
  Moment fetched_at_ = 0;
  std::size_t turns_in_batch_ = 0;
  bool has_searched_ = false;
  bool batch_was_all_ = false;
  model::ObjectId next_new_ = 0;
  std::optional<model::ObjectId> last_variable_;  // A while loop stays with it for as long as it matches.
  absl::flat_hash_set<model::ObjectId> used_;
};

}  // namespace lazuli::mola
