#include <sstream>

#include "cli/serve/answer.h"
#include "cli/session.h"
#include "cli/trace/recording.h"
#include "engine/source/read_source.h"
#include "strategies/lint/lint.h"
#include "strategies/trace/eager_module.h"

namespace lazuli {
namespace {

struct Reduction {
  std::shared_ptr<const Module> module;
  Expression term;
  PaintOptions paint;
};

Rewriter rewriter_for(const Reduction& reduction, bool is_strict, const RewriterOptions& options) {
  return {
      is_strict ? std::make_shared<const Module>(without_strategies(*reduction.module)) : reduction.module,
      std::make_shared<const BuiltinTable>(standard_builtins()), options};
}

PlaygroundRun run(const Reduction& reduction, bool is_strict) {
  Rewriter rewriter = rewriter_for(reduction, is_strict, PlaygroundAnswer::run_limits());
  PlaygroundRun run;
  try {
    const Term result = rewriter.reduce(rewriter.store().build(reduction.term));
    PaintOptions paint = reduction.paint;
    paint.width = PlaygroundAnswer::result_width;
    run.result = Painter(rewriter.store(), paint).term(result).text;
  } catch (const LimitReached& limit) {
    run.stopped = limit.what();
  }
  run.rewrites = rewriter.rewrites();
  return run;
}

std::string trace(const Reduction& reduction, bool is_strict) {
  Rewriter rewriter = rewriter_for(reduction, is_strict, PlaygroundAnswer::trace_limits());
  TraceOptions options = PlaygroundAnswer::trace_options();
  options.paint = reduction.paint;
  return trace_in_json(
      [&](TraceWriter& writer) { record_reduction(rewriter, reduction.term, options, writer); });
}

}  // namespace

PlaygroundAnswer answer_maude(const PlaygroundRequest& request) {
  PlaygroundAnswer answer;
  std::optional<Reduction> chosen;
  SessionOptions options{
      .rewriter = PlaygroundAnswer::run_limits(), .settings = {.show_timing = false}, .may_load = false};
  options.report = [&](const Diagnostic& problem) { answer.problems.push_back(problem); };
  options.reduce = [&](OpenModule& module, const Expression& term, const Settings& settings) {
    if (answer.reductions.size() <= request.reduction) {
      chosen = {std::make_shared<const Module>(module.module()), term,
                PlaygroundAnswer::trace_options().paint};
      chosen->paint.print = settings.print;
      chosen->paint.variables = module.variables();
    }
    answer.reductions.push_back("reduce " + module.printer(settings.print).to_string(term) + " .");
  };
  std::ostringstream output;
  Session session(options, output, output);
  const SourcePtr source = decode_source("program", request.text, session.diagnostics());
  session.report();
  if (source) session.run(source);
  answer.output = output.str();
  if (chosen && session.status() == ExitStatus::Done) {
    lint::Report report;
    lint::examine(chosen->module, {source}, report);
    for (const lint::Finding& finding : report.findings()) answer.problems.push_back(finding.diagnostic);
  }
  if (!request.runs) return answer;
  if (chosen) {
    answer.lazy = run(*chosen, false);
    answer.strict = run(*chosen, true);
    answer.trace = trace(*chosen, request.is_strict);
  } else if (answer.problems.empty() && answer.output.empty()) {
    session.diagnostics().warning({}, "there is nothing to run; add a command such as 'reduce TERM .'");
    session.report();
  }
  return answer;
}

}  // namespace lazuli
