#pragma once

#include <functional>

#include "ocl/model/model.h"
#include "ocl/model/places.h"
#include "ocl/model/xmi/references.h"

namespace lazuli::model {

// Streams a document's file into the model's store. Its references are left pending.
void read_xmi(Model& model, DocumentId document, References& references, Faults& faults,
              const std::function<void(std::size_t bytes)>& advance);

}  // namespace lazuli::model
