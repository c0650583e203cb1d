#pragma once

#include <functional>

#include "ocl/binding/binding.h"
#include "ocl/check/report.h"
#include "strategies/rewriter.h"

namespace lazuli::ocl {

struct CheckOptions {
  RewriterOptions evaluation;  // Its limits hold for each evaluation of an invariant on one object.
                               // With `count_statements`, the report has each invariant's effort.
  std::size_t jobs = 1;
  Shard shard;  // Objects are dealt to the shards in turn, in the order in which they were loaded.
  std::function<void(std::size_t done, std::size_t total)> progress;  // Called by one thread at a time.
  std::optional<model::ObjectId> self;                                // Then no other object is checked.
  std::optional<std::size_t> take;                                    // Of the collections in explanations.
};

// Checks every invariant and the structure. The report does not depend on the number of jobs.
Report check_model(const Binding& binding, const CheckOptions& options, Diagnostics& warnings);

}  // namespace lazuli::ocl
