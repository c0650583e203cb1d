#pragma once

#include "ocl/model/model.h"
#include "ocl/model/places.h"

namespace lazuli::model {

// Makes classes of the Ecore objects in the model's metamodel documents, whose references are resolved.
void translate_ecore(Model& model, Faults& faults);

}  // namespace lazuli::model
