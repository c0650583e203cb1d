#pragma once

#include "engine/modules/block.h"

namespace lazuli {

// Reads the parenthesised renaming after `*`, and applies it.
Presentation rename(const Presentation& module, Cursor& cursor, Diagnostics& diagnostics);

}  // namespace lazuli
