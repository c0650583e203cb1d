#include "engine/store/limits.h"

#include <absl/strings/str_cat.h>

namespace lazuli {

void Watchdog::check() const {
  if (limits_.interrupt != nullptr && limits_.interrupt->load(std::memory_order_relaxed)) {
    throw LimitReached(Limit::Interrupt, "interrupted");
  }
  if (!limits_.timeout_seconds) return;
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  if (elapsed.count() > *limits_.timeout_seconds) {
    throw LimitReached(Limit::Time, absl::StrCat("the time limit of ", *limits_.timeout_seconds,
                                                 " s (--timeout) was reached"));
  }
}

void Watchdog::out_of_memory() const {
  throw LimitReached(Limit::Memory, absl::StrCat("the memory limit of ", describe_bytes(limits_.max_memory),
                                                 " (--max-memory) was reached"));
}

std::string describe_bytes(std::size_t bytes) {
  constexpr std::size_t kilo = 1024;
  if (bytes % (kilo * kilo * kilo) == 0) return absl::StrCat(bytes / (kilo * kilo * kilo), " GB");
  if (bytes >= kilo * kilo) return absl::StrCat(bytes / (kilo * kilo), " MB");
  return bytes >= kilo ? absl::StrCat(bytes / kilo, " KB") : absl::StrCat(bytes, " bytes");
}

}  // namespace lazuli
