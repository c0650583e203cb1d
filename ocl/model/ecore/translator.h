#pragma once

#include "ocl/model/model.h"
#include "ocl/model/places.h"

namespace lazuli::model {

// Makes classes of the Ecore objects in the metamodel documents from `first` on, whose references are
// resolved.
void translate_ecore(Model& model, Faults& faults, DocumentId first = 0);

}  // namespace lazuli::model
