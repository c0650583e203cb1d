#pragma once

#include <algorithm>
#include <vector>

#include "ocl/types/core.h"

namespace lazuli::ocl {

// Whether the node, or any below it, passes the test.
template <typename Test>
bool occurs(const Core& node, const Test& test) {
  return test(node) ||
         std::ranges::any_of(node.children, [&](const CorePtr& child) { return occurs(*child, test); });
}

// The variables that a node uses and does not bind, in the order of their first uses.
std::vector<VariablePtr> free_variables(const Core& node);

// A copy that shares no node with the original. Its iterators do not count as written by the user.
CorePtr copy_of(const Core& node);

bool is_call_of(const Core& node, SymbolId symbol);

// Whether the node lists the objects of a class.
bool is_class_extent(const Core& node, const Builder& builder);

}  // namespace lazuli::ocl
