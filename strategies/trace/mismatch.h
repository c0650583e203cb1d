#pragma once

#include "strategies/rule.h"
#include "strategies/trace/stuck.h"

namespace lazuli {

// Why the rule's left side does not match a call of its operator; nothing if it does.
std::vector<Obstacle> find_mismatches(Store& store, Painter& painter, const Rule& rule, Term call);

}  // namespace lazuli
