#pragma once

#include <vector>

#include "engine/modules/block.h"

namespace lazuli {

// Parses the identities of a block's operators, whose texts are given in the same order, into the block and
// the signature. A faulty one is reported and taken off its declaration; then the result is false, and the
// signature must be built again.
bool read_identities(Block& block, const std::vector<Phrase>& texts, Signature& signature,
                     Diagnostics& diagnostics);

}  // namespace lazuli
