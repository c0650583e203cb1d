#pragma once

// GMP cannot be stopped, and one call may take hours. So when a timeout or an interrupt is possible, a long
// call runs in a child process, which can be killed. Everything here may throw LimitReached.

#include <absl/functional/function_ref.h>

#include <string>

#include "engine/store/big_integer.h"

namespace lazuli {

// Effort is measured in the bits of a product that takes as long. Finding a common divisor, or changing the
// base, takes about this many times the effort of a product of its size.
inline constexpr std::size_t gcd_effort = 16;

// The integer that `compute` writes. It must call nothing but GMP, and has no other effect.
BigInteger compute_stoppably(const Watchdog& watchdog, std::size_t effort,
                             absl::FunctionRef<void(mpz_ptr)> compute);

// The term's symbol is integer_symbol.
std::string digits_of(const Watchdog& watchdog, Term integer, int base = 10);

}  // namespace lazuli
