#pragma once

#include <optional>

#include "ocl/trace/pipeline.h"
#include "strategies/trace/tracer.h"

namespace lazuli::ocl {

// Traces the evaluation of a query and the reading of its value. Each step points at the query's text.
class QueryTracer final : public Tracer {
 public:
  enum class View { Steps, Pipeline };

  QueryTracer(Rewriter& rewriter, const Program& program, const Builder& library, View view,
              const TraceOptions& options, const TraceSink& sink);

  // The last part of the answer that was computed, if any.
  Term last_value() const { return last_value_; }

  void finish() override;
  void descend(const StepperPath& path) override;
  void ascend(Term normal_form) override;
  Term visit(Term term) override;
  void rewrite(Term redex, Term result, Solver* solver) override;
  bool prefers_equations(SymbolId symbol) const override;

 private:
  Span origin() const override { return origins_.current().span; }
  void begin_reduction(Term term);

  const Signature& signature_;
  TraceSink sink_;
  Origins origins_;
  std::optional<Pipeline> pipeline_;
  Term last_value_;
  bool shows_demands_;
  bool has_begun_ = false;
};

}  // namespace lazuli::ocl
