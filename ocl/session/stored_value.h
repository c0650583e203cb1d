#pragma once

#include <optional>

#include "ocl/binding/model_types.h"
#include "ocl/evaluate/evaluation.h"
#include "ocl/model/object_store.h"

namespace lazuli::ocl {

struct StoredValue {
  model::Value value;
  std::optional<Failure> failure;  // If it is invalid.
};

// Computes the rest of a query's value, and keeps it in the store. Throws Refusal for one that cannot be
// kept, and LimitReached.
StoredValue store_value(Evaluation& evaluation, const Query& query, Term value, model::ObjectStore& objects,
                        const ModelTypes& types);

// An Integer or a Real, from its text in OCL.
model::Value number_of(model::ObjectStore& objects, std::string_view text);

}  // namespace lazuli::ocl
