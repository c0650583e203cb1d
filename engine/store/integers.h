#pragma once

// Integer arithmetic for the store itself, without Boost's headers.
//
// A *count* is an integer that is small whenever it fits, even where the store boxes integers. That is how
// an `iter` node holds its count. Each function here accepts integers and counts alike.

#include <string>

#include "engine/store/store.h"

namespace lazuli {

Term as_count(Store& store, Term integer);
Term as_integer(Store& store, Term count);

Term parse_count(Store& store, const std::string& decimal);
Term add_counts(Store& store, Term left, Term right);
Term subtract_counts(Store& store, Term left, Term right);
std::int64_t count_modulo(Term natural, std::int64_t divisor);

int sign_of(Term integer);
int compare_magnitudes(Term left, Term right);

}  // namespace lazuli
