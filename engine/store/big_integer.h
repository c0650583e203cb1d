#pragma once

#include <boost/multiprecision/gmp.hpp>

#include "engine/store/store.h"

namespace lazuli {

using BigInteger = boost::multiprecision::mpz_int;

// The size of the largest integer: about 160 million digits.
inline constexpr std::size_t max_integer_bits = std::size_t{1} << 29;

// Throws LimitReached if an integer of this many bits is too large, in itself or for the memory limit. Call
// it before computing one.
void check_integer_bits(const Watchdog& watchdog, std::size_t bits);

// GMP aborts when it is refused memory. So this throws LimitReached unless the system can give what work on
// an integer of this many bits takes.
void check_room_for_integer(std::size_t bits);

Term make_integer(Store& store, const BigInteger& value);

// The term's symbol is integer_symbol.
BigInteger big_integer_of(Term term);

}  // namespace lazuli
