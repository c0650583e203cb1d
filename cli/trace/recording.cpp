#include "cli/trace/recording.h"

#include <sstream>

#include "ocl/evaluate/stuck_calls.h"
#include "ocl/syntax/refusal.h"
#include "ocl/trace/query_tracer.h"

namespace lazuli {
namespace {

// The text of the first and the last term is not elided, unless sharing has made it enormous.
std::string whole_text(Store& store, PaintOptions options, Term term) {
  options.width = PaintOptions::widest;
  options.with_graphs = false;
  return Painter(store, std::move(options)).term(term).text;
}

// Returns what stopped the work, if anything did.
std::exception_ptr attempt_under(Tracer& tracer, TraceOutcome& outcome, absl::FunctionRef<void()> work) {
  std::exception_ptr stop;
  try {
    work();
  } catch (const StepLimit& limit) {
    outcome.stopped = limit.what();
    stop = std::make_exception_ptr(LimitReached(Limit::Rewrites, limit.what()));
  } catch (const LimitReached& limit) {
    outcome.stopped = limit.what();
    stop = std::current_exception();
  } catch (const ocl::Refusal& refusal) {
    outcome.stopped = refusal.what();
    stop = std::current_exception();
  }
  tracer.finish();
  outcome.rewrites = tracer.rewrites();
  outcome.reuses = tracer.reuses();
  return stop;
}

}  // namespace

void record_reduction(Rewriter& rewriter, const Expression& term, const TraceOptions& options,
                      TraceWriter& writer) {
  Store& store = rewriter.store();
  rewriter.restart();
  Term reduced = store.build(term);
  writer.begin({store.module().name, whole_text(store, options.paint, reduced)});
  TraceOutcome outcome;
  std::exception_ptr stop;
  {
    Tracer tracer(rewriter, options, writer.sink());
    stop = attempt_under(tracer, outcome, [&] {
      reduced = rewriter.reduce(reduced);
      outcome.sort = store.signature().sorts().name(store.sort_of(reduced));
      outcome.result = whole_text(store, options.paint, reduced);
      outcome.picture = tracer.painter().term(reduced);
    });
  }
  if (!stop) outcome.stuck = explain_stuck(rewriter, reduced, options.paint);
  writer.end(outcome);
  if (stop) std::rethrow_exception(stop);
}

void record_query(const RunnableQuery& query, const RewriterOptions& limits, const TraceOptions& options,
                  bool as_pipeline, TraceWriter& writer) {
  using View = ocl::QueryTracer::View;
  const ocl::Program program = ocl::keeping_stuck_calls(query.program);
  ocl::Evaluation evaluation(query.compiler, program, limits);
  writer.begin({"", std::string(query.query.span.file->text())});
  TraceOutcome outcome{.sort = to_string(*query.query.type)};
  std::exception_ptr stop;
  Term stuck;
  {
    ocl::QueryTracer tracer(evaluation.rewriter(), program, query.compiler.builder(),
                            as_pipeline ? View::Pipeline : View::Steps, options, writer.sink());
    stop = attempt_under(tracer, outcome, [&] {
      try {
        outcome.result = query.answer(evaluation);
      } catch (const ocl::Refusal&) {
        stuck = tracer.last_value();
        throw;
      }
    });
  }
  if (stuck) outcome.stuck = explain_stuck(evaluation.rewriter(), stuck, options.paint);
  writer.end(outcome);
  if (stop) std::rethrow_exception(stop);
}

std::string trace_in_json(absl::FunctionRef<void(TraceWriter&)> record) {
  std::ostringstream json;
  const std::unique_ptr<TraceWriter> writer = make_json_writer(json);
  try {
    record(*writer);
  } catch (const LimitReached&) {
    // The trace says why it stopped.
  }
  writer->finish();
  return std::move(json).str();
}

}  // namespace lazuli
