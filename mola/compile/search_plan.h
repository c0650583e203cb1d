#pragma once

// Desugars a pattern into the nested searches of ocl-spec/mola.maude. A match lists the pattern's nodes.

#include "mola/compile/pattern.h"

namespace lazuli::mola {

enum class Wanted {
  First,       // The first match.
  FirstAgain,  // The first in which the first node has the value that its variable has now.
  EachOfFirst  // For each value of the first node, the first match. A value may come more than once.
};

ocl::CorePtr desugar(const ocl::Binding& binding, const Pattern& pattern, Wanted wanted);

// The node that a search for the first match would begin with.
std::size_t starting_node(const ocl::Binding& binding, const Pattern& pattern);

}  // namespace lazuli::mola
