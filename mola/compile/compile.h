#pragma once

#include <optional>

#include "mola/program.h"
#include "ocl/binding/binding.h"

namespace lazuli::mola {

// Parses a program and checks it against a metamodel. Returns nothing after reporting errors.
std::optional<Program> compile(const SourcePtr& source, const ocl::Binding& binding,
                               const Externals& externals, Diagnostics& diagnostics);

}  // namespace lazuli::mola
