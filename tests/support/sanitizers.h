#pragma once

#include <string>

namespace lazuli::testing {

// Under a sanitizer a process reserves terabytes of addresses, holds on to freed memory, and is slower.
#ifdef LAZULI_SANITIZED
inline constexpr bool is_sanitized = true;
#else
inline constexpr bool is_sanitized = false;
#endif

// The start of a shell command, for a test that means something without the limit too.
inline std::string within_kilobytes(int addresses) {
  return is_sanitized ? "" : "ulimit -v " + std::to_string(addresses) + "; ";
}

}  // namespace lazuli::testing
