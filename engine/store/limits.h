#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

namespace lazuli {

struct Limits {
  std::optional<std::uint64_t> max_rewrites;
  std::optional<double> timeout_seconds;
  std::size_t max_memory = std::size_t{8} << 30;  // Terms, tables and the stack together.
  std::size_t max_stack = std::size_t{1} << 30;
  const std::atomic<bool>* interrupt = nullptr;  // Another thread or a signal handler may set it.
};

enum class Limit { Rewrites, Time, Memory, Stack, Size, Interrupt };

// Thrown when work stops early. What threw it remains usable.
class LimitReached : public std::runtime_error {
 public:
  LimitReached(Limit limit, const std::string& message) : std::runtime_error(message), limit_(limit) {}
  Limit limit() const { return limit_; }

 private:
  Limit limit_;
};

// Lets any long loop honour the timeout and an interrupt.
class Watchdog {
 public:
  explicit Watchdog(const Limits& limits) : limits_(limits) { restart(); }

  const Limits& limits() const { return limits_; }
  void restart() { start_ = std::chrono::steady_clock::now(); }

  // Both throw LimitReached. `tick` is cheap enough for an inner loop.
  void check() const;
  void tick() {
    if (++ticks_ % 4096 == 0) check();
  }

  [[noreturn]] void out_of_memory() const;

 private:
  Limits limits_;
  std::chrono::steady_clock::time_point start_;
  std::uint32_t ticks_ = 0;
};

// As in "512 MB".
std::string describe_bytes(std::size_t bytes);

}  // namespace lazuli
