#pragma once

#include <optional>
#include <vector>

#include "ocl/check/plan.h"
#include "ocl/check/structure.h"

namespace lazuli::ocl {

// What came of one task.
struct Findings {
  std::size_t checked = 0;
  std::vector<Violation> violations;
  std::vector<StructureFault> faults;
  std::optional<Diagnostic> error;  // It ended the task early.
  bool reached_limit = false;
  Effort effort;
};

// One thread's rewriter, and its share of a check.
class Worker {
 public:
  Worker(const CheckPlan& plan, const RewriterOptions& options, std::optional<std::size_t> take);

  Findings perform(const CheckPlan::Task& task);

  // Checks the shard's part of the objects that equations make, and counts them in the report. They are terms
  // of this rewriter, so threads cannot share them. Returns the findings for each invariant.
  std::vector<Findings> check_generated(Report& report);

 private:
  void judge(std::size_t invariant, Term object, Findings& findings);
  void note_effort(const Query& query, Effort& effort);
  std::optional<std::vector<model::Value>> compute(model::ObjectId id, model::FeatureId feature);

  const CheckPlan& plan_;
  bool counts_;
  Evaluation evaluation_;
  Explainer explainer_;
  StructureChecker structure_;
  Findings* structure_findings_ = nullptr;
};

}  // namespace lazuli::ocl
