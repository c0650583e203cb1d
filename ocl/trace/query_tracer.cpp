#include "ocl/trace/query_tracer.h"

#include <algorithm>

#include "strategies/solver.h"

namespace lazuli::ocl {
namespace {

// What the reader of a value asks only in order to spell it.
constexpr std::string_view spelling_operators[] = {"kindOf", "kindName", "spelling", "classOf", "nameOf"};

TraceOptions for_view(TraceOptions options, QueryTracer::View view) {
  if (view == QueryTracer::View::Pipeline) options.first_step = TraceOptions::unlimited;
  return options;
}

}  // namespace

QueryTracer::QueryTracer(Rewriter& rewriter, const Program& program, const Builder& library, View view,
                         const TraceOptions& options, const TraceSink& sink)
    : Tracer(rewriter, for_view(options, view), sink),
      signature_(rewriter.store().signature()),
      sink_(sink),
      origins_(rewriter.store(), program),
      shows_demands_(view == View::Steps && options.labels.empty() && options.operators.empty() &&
                     options.first_step <= 1) {
  const auto admits = [this, stages = options.operators](std::string_view stage) {
    if (!stages.empty() && !stages.contains(std::string(stage))) return false;
    count_shown();
    return true;
  };
  if (view == View::Pipeline)
    pipeline_.emplace(rewriter.store(), library, painter(), origins_, sharing(), admits);
}

void QueryTracer::finish() {
  if (pipeline_) std::ranges::for_each(pipeline_->rows(), sink_);
}

void QueryTracer::begin_reduction(Term term) {
  is_muted = std::ranges::count(spelling_operators, signature_.symbol(term.symbol()).name) > 0;
  if (std::exchange(has_begun_, true) && shows_demands_ && !is_muted)
    sink_({.kind = TraceEvent::Kind::Demand, .term = painter().term(term), .origin = origins_.of(term).span});
}

void QueryTracer::descend(const StepperPath& path) {
  if (is_idle()) begin_reduction(path.back().term.get());
  Tracer::descend(path);
  origins_.descend();
  if (pipeline_) pipeline_->descend();
}

void QueryTracer::ascend(Term normal_form) {
  Tracer::ascend(normal_form);
  if (pipeline_) pipeline_->ascend(normal_form);
  origins_.ascend();
  if (is_idle() && !is_muted) last_value_ = normal_form;
}

Term QueryTracer::visit(Term term) {
  origins_.visit(term);
  if (pipeline_) pipeline_->visit(term);
  return Tracer::visit(term);
}

void QueryTracer::rewrite(Term redex, Term result, Solver* solver) {
  Tracer::rewrite(redex, result, solver);
  if (pipeline_ && redex.is_node()) pipeline_->rewrite(redex, result);
  origins_.rewrite(result, solver == nullptr ? nullptr : &solver->rule());
}

// A trie of hashes would hide what a table holds.
bool QueryTracer::prefers_equations(SymbolId symbol) const {
  return signature_.symbol(symbol).attributes.builtin.starts_with("ocl.table.");
}

}  // namespace lazuli::ocl
