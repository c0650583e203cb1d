#pragma once

#include "mola/compile/pattern.h"

namespace lazuli::mola {

// Guesses which node of a while loop's pattern a turn uses up, from what the loop changes. The loop goes on
// from one object of that node to the next. A wrong guess costs only time.
std::size_t mended_node(const syntax::Statement& loop, const Pattern& pattern, const Scope& scope);

}  // namespace lazuli::mola
