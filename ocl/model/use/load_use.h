#pragma once

#include <string>
#include <vector>

#include "engine/source/diagnostic.h"
#include "ocl/model/metamodel.h"

namespace lazuli::model {

// Adds a package for each .use file, and for each file that they import. Returns false after reporting why
// not.
bool load_use(Metamodel& metamodel, const std::vector<std::string>& paths, Diagnostics& diagnostics);

}  // namespace lazuli::model
