#pragma once

// Matching modulo the axioms, by backtracking. It never reduces: a suspended term matches as it is written.
//
// A search keeps no state but its *trail*, the number chosen at each point where there was a choice. Given
// the trail of one match, it replays those choices and goes on to the next match. An evaluator can so try a
// condition between two matches, and let the collector move every term, while it holds only a few numbers.

#include <absl/functional/function_ref.h>

#include <span>
#include <vector>

#include "engine/matching/match_plan.h"

namespace lazuli {

// What lies around the part that matched; absent where nothing does. `before` is all the rest of a
// commutative term, and for an `iter` operator the count of applications that are left.
struct Extension {
  Term before;
  Term after;
};

using Trail = std::vector<std::int64_t>;

class Matcher {
 public:
  // The question's patterns and variables must outlive the matcher.
  Matcher(Store& store, const MatchQuestion& question);

  // By variable number. Set the bound ones before each search; a match sets the others that it meets.
  // Where memberships may apply to a value, it is left unsettled and its sort is the caller's to check.
  std::span<Term> values() { return values_; }
  const Extension& extension() const { return extension_; }
  Trail& trail() { return trail_; }

  // `newcomer` may name a leaf of a commutative subject such that nothing matches the other leaves alone.
  bool find_first(std::span<const Term> subjects, Term newcomer = {});
  // Finds the match after the one that `trail()` leads to.
  bool find_next(std::span<const Term> subjects, Term newcomer = {});

 private:
  friend class ListMatch;
  friend class BagMatch;

  // What remains to be matched. True ends the search.
  using Rest = absl::FunctionRef<bool()>;

  // A point of choice, which counts upwards.
  class Choice {
   public:
    Choice(Matcher& matcher, std::int64_t first) : matcher_(matcher), level_(matcher.depth_++) {
      if (level_ >= matcher.trail_.size()) matcher.replaying_ = false;
      if (matcher.replaying_) {
        value_ = matcher.trail_[level_];
      } else {
        record(first);
      }
    }
    Choice(const Choice&) = delete;
    Choice& operator=(const Choice&) = delete;
    ~Choice() { matcher_.depth_ = level_; }

    std::int64_t value() const { return value_; }
    void advance() { skip_to(value_ + 1); }
    void skip_to(std::int64_t value) {
      matcher_.store_.watchdog().tick();
      matcher_.replaying_ = false;
      record(value);
    }

   private:
    void record(std::int64_t value) {
      value_ = value;
      matcher_.trail_.resize(level_ + 1);
      matcher_.trail_[level_] = value;
    }

    Matcher& matcher_;
    std::size_t level_;
    std::int64_t value_ = 0;
  };

  bool search(std::span<const Term> subjects, Term newcomer);
  bool match(const Goal& goal, Term subject, Rest rest);
  bool match_operator(const Goal& goal, Term subject, bool with_extension, Rest rest);
  bool match_each(std::span<const Goal> goals, const Term* subjects, Rest rest);
  bool match_free(const Goal& goal, Term subject, Rest rest);
  bool match_binary(const Goal& goal, Term subject, Rest rest);
  bool match_iterated(const Goal& goal, Term subject, bool with_extension, Rest rest);
  bool match_list(const Goal& goal, Term subject, bool with_extension, Rest rest);
  bool match_bag(const Goal& goal, Term subject, bool with_extension, Rest rest);

  bool admits(int variable, Term value) const {
    return value.is_unsettled() || admitted_[variable].contains(store_.sort_of(value));
  }
  // The one term that the pattern can match, if that is known.
  Term known_value(const Pattern& pattern) const {
    return pattern.is_variable() ? values_[pattern.variable] : pattern.ground;
  }

  Store& store_;
  std::vector<Goal> goals_;
  bool with_extension_;
  std::vector<int> unbound_;
  std::vector<SortSet> admitted_;

  std::vector<Term> values_;
  Extension extension_;
  Term newcomer_;
  Trail trail_;
  std::size_t depth_ = 0;
  bool replaying_ = false;
};

}  // namespace lazuli
