#pragma once

#include "ocl/convert/ecore_plan.h"

namespace lazuli::ocl {

// Before a USE model's name, in its package's nsURI.
inline constexpr const char* use_uri_prefix = "urn:use:";

// A model with the planned classes, and where each part of the plan went.
struct BuiltEcore {
  std::unique_ptr<model::Model> model;
  std::vector<model::ClassifierId> classifiers;  // By the ids of the USE model; no_id for none.
  std::vector<model::FeatureId> features;        // The same.
  std::vector<model::OperationId> operations;    // By their places in the plan.
};

// Copies the source, and adds a metamodel document with this path. The USE classes stay, but no name leads to
// them. Throws LoadAbandoned.
BuiltEcore build_ecore(const model::Model& source, const EcorePlan& plan, const std::string& path,
                       Diagnostics& diagnostics);

}  // namespace lazuli::ocl
