#pragma once

#include <string_view>

#include "ocl/model/model.h"

namespace lazuli::model {

// Adds Ecore's own metamodel and EMF's XML data types: both as classes, so that .ecore files can be read
// as their instances, and as objects, so that those files can refer to them.
void add_built_in_packages(Model& model);

// Sets how a data type's values are read from the Java class that EMF would use, as in "java.lang.Integer".
void represent_as(Classifier& data_type, std::string_view java_class);

}  // namespace lazuli::model
