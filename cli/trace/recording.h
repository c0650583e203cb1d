#pragma once

// Runs one reduction or query under a tracer, from its heading to its outcome. After a limit, the trace is
// ended in good order, and then LimitReached is thrown.

#include <functional>

#include "cli/trace/writer.h"
#include "ocl/evaluate/evaluation.h"
#include "strategies/trace/tracer.h"

namespace lazuli {

void record_reduction(Rewriter& rewriter, const Expression& term, const TraceOptions& options,
                      TraceWriter& writer);

// A compiled query, and the way to its answer as text.
struct RunnableQuery {
  const ocl::Compiler& compiler;
  const ocl::Program& program;
  const ocl::Query& query;
  std::function<std::string(ocl::Evaluation&)> answer;
};

// Throws Refusal too, where an extension of the library is stuck.
void record_query(const RunnableQuery& query, const RewriterOptions& limits, const TraceOptions& options,
                  bool as_pipeline, TraceWriter& writer);

// The JSON of what `record` writes. A limit is only an outcome there.
std::string trace_in_json(absl::FunctionRef<void(TraceWriter&)> record);

}  // namespace lazuli
