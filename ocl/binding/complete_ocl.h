#pragma once

#include <vector>

#include "ocl/binding/model_types.h"
#include "ocl/syntax/document.h"

namespace lazuli::ocl {

// Moves what a Complete OCL file says about classes into the metamodel. What stays in the document are the
// definitions that need no class. A clause with an error is reported and left out.
void merge_document(Document& document, model::Metamodel& metamodel, const ModelTypes& types,
                    Diagnostics& diagnostics);

}  // namespace lazuli::ocl
