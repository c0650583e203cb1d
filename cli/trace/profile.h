#pragma once

#include <ostream>

#include "strategies/rewriter.h"

namespace lazuli {

// Writes how often each statement was applied since the rewriter's restart, the busiest first. The rewriter
// must count statements.
void write_profile(Rewriter& rewriter, std::ostream& out);

}  // namespace lazuli
