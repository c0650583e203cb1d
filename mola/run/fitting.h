#pragma once

#include "ocl/model/object_store.h"

namespace lazuli::mola {

// The value as an Ecore attribute's Java type holds it, so that EMF can read it back. Throws Refusal at the
// span if that type has no such value.
model::Value fitted(model::ObjectStore& objects, model::Value value, model::FeatureId attribute,
                    const Span& span);

}  // namespace lazuli::mola
