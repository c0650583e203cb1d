#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "engine/store/store.h"

namespace lazuli {

// Counts rewrites, enforces the limits on them and on time, and samples which operators are busy.
//
// An evaluator takes one from `fuel` for each rewrite, and calls `refuel` when it has gone below zero.
class Meter {
 public:
  explicit Meter(Store& store) : store_(store), applications_(store.module().statements.size()) {}

  std::int64_t fuel = 0;

  void count(SymbolId busy, int rewrites = 1) {
    if ((fuel -= rewrites) < 0) refuel(busy);
  }
  void refuel(SymbolId busy);
  void check_rewrites() const;
  void restart();

  // `refuel` throws Warm once about this many rewrites are done, over all restarts.
  struct Warm {};
  void warm_up(std::uint64_t rewrites) { warm_at_ = rewrites; }
  bool is_warming_up() const { return warm_at_ > 0; }
  // Forgets the rewrites since there were this many.
  void rewind(std::uint64_t rewrites);

  std::uint64_t rewrites() const { return static_cast<std::uint64_t>(granted_ - fuel); }
  std::uint64_t& applications_of(std::size_t statement) { return applications_[statement]; }

  static constexpr int frames_sampled = 10000;
  // `frames` counts the stack's innermost frames by their operators.
  [[noreturn]] void stack_overflow(std::map<SymbolId, std::uint64_t> frames);

  // As in "; the busiest operators were f (70%) and g (30%)", or "" if nothing is known.
  std::string busiest_operators() const;

 private:
  Store& store_;
  std::int64_t granted_ = 0;
  std::int64_t last_grant_ = 0;
  std::uint64_t warm_at_ = 0;
  std::uint64_t before_restart_ = 0;
  std::uint32_t jitter_ = 0;
  std::map<SymbolId, std::uint64_t> samples_;
  std::vector<std::uint64_t> applications_;
};

}  // namespace lazuli
