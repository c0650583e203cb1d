#pragma once

#include "engine/signature/module.h"

namespace lazuli {

// The same module with every `strat` left out, but for the prelude's Boolean control operators.
Module without_strategies(const Module& module);

}  // namespace lazuli
