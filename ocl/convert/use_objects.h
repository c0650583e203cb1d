#pragma once

#include "ocl/convert/ecore_builder.h"

namespace lazuli::ocl {

// Replaces USE's objects and links in the built model with instances of its Ecore classes. Reports each
// feature that cannot hold its values.
void convert_objects(const model::Model& source, BuiltEcore& built, Diagnostics& diagnostics);

}  // namespace lazuli::ocl
