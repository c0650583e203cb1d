#pragma once

// The association that a link stands for (rule 8).

#include "mola/syntax/tree.h"
#include "ocl/binding/binding.h"

namespace lazuli::mola {

struct Role {
  model::FeatureId forward = model::no_id;
  model::FeatureId backward = model::no_id;  // None where the metamodel has no way back.
};

// Both throw Refusal.
Role find_role(const ocl::Binding& binding, const syntax::Link& link, model::ClassifierId from,
               model::ClassifierId to);
void require_changeable(const model::Metamodel& metamodel, const syntax::Link& link, model::FeatureId role);

bool is_derived_association(const model::Metamodel& metamodel, model::ClassifierId type);

// Whether the feature leads from an object of an association class to one of its ends.
bool is_link_end(const model::Metamodel& metamodel, model::FeatureId feature);

}  // namespace lazuli::mola
