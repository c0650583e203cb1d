#pragma once

// The OCL that OCLinEcore keeps in annotations. Each text becomes a span that starts on its element's line.

#include "ocl/model/model.h"

namespace lazuli::model {

void read_class_annotations(Model& model, ObjectId definition, ClassifierId id);
void read_feature_annotations(Model& model, ObjectId definition, Feature& feature);
void read_operation_annotations(Model& model, ObjectId definition, Operation& operation);

}  // namespace lazuli::model
