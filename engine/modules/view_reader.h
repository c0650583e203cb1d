#pragma once

#include "engine/modules/module_expression.h"
#include "engine/modules/reader.h"

namespace lazuli {

// Elaborates `view V from T to M is ... endv`. Returns null, or throws a Fault, when it cannot be used.
std::shared_ptr<const View> elaborate_view(Item item, Resolver& resolver, Diagnostics& diagnostics);

}  // namespace lazuli
