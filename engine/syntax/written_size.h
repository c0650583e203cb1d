#pragma once

#include "engine/store/store.h"

namespace lazuli {

// Throws LimitReached if the term, with every shared subterm written out, is too large to print. The time
// follows the size of the term in the store.
void check_written_size(Store& store, Term term);

}  // namespace lazuli
