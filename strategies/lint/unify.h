#pragma once

#include <vector>

#include "strategies/lint/constructors.h"

namespace lazuli::lint {

// Shapes whose instances may match both of two applications of one operator; none when no term can. With
// free constructors that is their most general common instance. What stands under an axiom is not compared.
std::vector<Tree> common_shapes(const Definitions& definitions, const Constructors& constructors,
                                const Tree& one, const Tree& other);

}  // namespace lazuli::lint
