#pragma once

// The types in signatures, which may have variables, and the choice among overloads.

#include <optional>
#include <span>

#include "ocl/syntax/tree.h"
#include "ocl/types/operation.h"

namespace lazuli::ocl {

TypePtr pattern_of(const Syntax& type);

struct Overload {
  OperationPtr operation;
  TypePtr result;
};

bool accepts_source(const Operation& operation, const TypePtr& source);

// The most specific candidate that accepts these types; of equals, the last. The source is null for a static
// operation, and an iterator's argument is its body.
std::optional<Overload> choose_overload(std::span<const OperationPtr> candidates, const TypePtr& source,
                                        std::span<const TypePtr> arguments);

}  // namespace lazuli::ocl
