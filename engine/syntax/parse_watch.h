#pragma once

#include <utility>

#include "engine/store/limits.h"

namespace lazuli {

// While this exists, parsing on its thread throws LimitReached at the timeout or an interrupt. Each term or
// statement has the whole time, which includes explaining its error.
class ParseWatch {
 public:
  explicit ParseWatch(const Limits& limits) : watchdog_(limits), outer_(std::exchange(innermost(), this)) {}
  ~ParseWatch() { innermost() = outer_; }
  ParseWatch(const ParseWatch&) = delete;
  ParseWatch& operator=(const ParseWatch&) = delete;

  // Null when nobody watches.
  static Watchdog* watchdog() { return innermost() == nullptr ? nullptr : &innermost()->watchdog_; }

 private:
  static ParseWatch*& innermost() {
    thread_local ParseWatch* watch = nullptr;
    return watch;
  }

  Watchdog watchdog_;
  ParseWatch* outer_;
};

}  // namespace lazuli
