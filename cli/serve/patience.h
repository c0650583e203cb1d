#pragma once

namespace lazuli {

// The factor of the playground's time limits. A sanitizer makes the program many times slower.
#ifdef LAZULI_SANITIZED
inline constexpr int patience = 10;
#else
inline constexpr int patience = 1;
#endif

}  // namespace lazuli
