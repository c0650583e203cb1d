#pragma once

#include <cstddef>

#include "engine/store/region.h"

namespace lazuli {

// The memory of an evaluator's own stack, so that no reduction depends on `ulimit -s`.
class CallStack {
 public:
  // More than the largest frame, and room for a signal handler beyond it.
  static constexpr std::size_t headroom = std::size_t{1} << 20;

  explicit CallStack(const Limits& limits) : region_(limits.max_stack + 2 * headroom) {
    // Shallow recursion stays on small pages, at whichever end it starts.
    Region::expect_bulk_use(region_.begin() + headroom, region_.end() - headroom);
  }

  char* begin() const { return region_.begin(); }
  char* end() const { return region_.end(); }

  // After a runaway recursion.
  void release() { Region::release(begin(), end()); }

 private:
  Region region_;
};

}  // namespace lazuli
