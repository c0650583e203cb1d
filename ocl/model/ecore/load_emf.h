#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engine/source/diagnostic.h"
#include "ocl/model/model.h"

namespace lazuli::model {

// Told the bytes that have been read so far and in all. It may throw to stop the work.
using LoadProgress = std::function<void(std::size_t done, std::size_t total)>;

// Loads .ecore files and then XMI instances, each in any order. Returns false after reporting faults.
bool load_emf(Model& model, const std::vector<std::string>& metamodels,
              const std::vector<std::string>& instances, Diagnostics& diagnostics,
              const LoadProgress& progress = {});

}  // namespace lazuli::model
