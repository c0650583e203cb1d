#pragma once

#include <memory>
#include <string>

#include "engine/source/diagnostic.h"
#include "ocl/model/model.h"

namespace lazuli::ocl {

// A copy of the model in which Ecore classes stand for those of USE, and `with_objects` their instances for
// USE's objects and links. The classes are the objects of its last metamodel document, which has the path.
// Behaviour that Ecore cannot express gets a warning. Data gets an error, and then the result is null.
std::unique_ptr<model::Model> from_use(const model::Model& source, const std::string& ecore_path,
                                       bool with_objects, Diagnostics& diagnostics);

}  // namespace lazuli::ocl
