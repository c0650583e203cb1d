#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace lazuli::api {

struct Access;  // The library's own way into the classes of this interface.

// Stops evaluations from another thread. Copies share one flag, and any thread may use them.
class Cancellation {
 public:
  Cancellation() = default;
  // Declared so that a move copies, and never leaves an object without its flag.
  Cancellation(const Cancellation&) = default;
  Cancellation& operator=(const Cancellation&) = default;

  // The running evaluation throws soon, and every later one at once, until `reset`.
  void request() const noexcept { *flag_ = true; }
  void reset() const noexcept { *flag_ = false; }

 private:
  friend Access;
  std::shared_ptr<std::atomic<bool>> flag_ = std::make_shared<std::atomic<bool>>(false);
};

// Rewrites and time are counted afresh for each call, and for each element of a walk.
struct Options {
  std::optional<std::uint64_t> max_rewrites{};
  std::optional<double> timeout_seconds{};
  std::optional<std::size_t> max_memory{};  // In bytes, for each Module and for each OCL expression.
  Cancellation cancellation{};
  std::function<void(const std::string& message)> on_warning{};  // Without it, warnings are dropped.
};

}  // namespace lazuli::api
