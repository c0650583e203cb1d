#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/signature/ids.h"

namespace lazuli {

// A connected component of the subsort relation. Its sorts are numbered [error_sort, end): first the kind
// itself, the sort of terms that have no other, and then each sort before its subsorts.
struct Kind {
  SortId error_sort = 0;
  SortId end = 0;
};

class SortOrder {
 public:
  using Subsort = std::pair<std::string, std::string>;  // Lower, upper.

  // The subsorts name only the given sorts, and have no cycle.
  SortOrder(const std::vector<std::string>& names, const std::vector<Subsort>& subsorts);

  // The sorts along one cycle of subsorts; empty when there is none.
  static std::vector<std::string> find_cycle(const std::vector<Subsort>& subsorts);

  int sort_count() const { return static_cast<int>(names_.size()); }
  int kind_count() const { return static_cast<int>(kinds_.size()); }
  const Kind& kind(KindId id) const { return kinds_[id]; }
  KindId kind_of(SortId sort) const { return kind_of_[sort]; }
  SortId error_sort(KindId id) const { return kinds_[id].error_sort; }
  bool is_error_sort(SortId sort) const { return error_sort(kind_of(sort)) == sort; }

  // An error sort is named by its kind's maximal sorts, as in "[Int,List]".
  const std::string& name(SortId sort) const { return names_[sort]; }
  std::optional<SortId> find(std::string_view name) const;

  bool is_subsort(SortId lower, SortId upper) const {
    return kind_of_[lower] == kind_of_[upper] && below_[upper][lower - error_sort(kind_of_[upper])];
  }

 private:
  std::vector<std::string> names_;
  std::vector<SortId> by_name_;
  std::vector<KindId> kind_of_;
  std::vector<Kind> kinds_;
  std::vector<std::vector<bool>> below_;  // For each sort, which sorts of its kind are at or below it.
};

}  // namespace lazuli
