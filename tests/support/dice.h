#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

#include "tests/support/sanitizers.h"

namespace lazuli::testing {

// Seeded choices that are the same with every standard library.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(seed * 0x9E3779B97F4A7C15 + 1) {}

  int below(int bound) {
    state_ = state_ * 6364136223846793005 + 1442695040888963407;
    return static_cast<int>((state_ >> 33) % static_cast<std::uint64_t>(bound));
  }
  bool one_in(int odds) { return below(odds) == 0; }
  std::string pick(const std::vector<std::string>& choices) {
    return choices[below(static_cast<int>(choices.size()))];
  }

 private:
  std::uint64_t state_;
};

// How many seeds a property test tries: fewer under a slow sanitizer. LAZULI_SEEDS=N asks for a longer
// search.
inline int seed_count(int usual) {
  const char* asked = std::getenv("LAZULI_SEEDS");
  if (asked != nullptr) return std::atoi(asked);
  return is_sanitized ? (usual + 7) / 8 : usual;
}

}  // namespace lazuli::testing
