#include "cli/transform_command.h"

#include <absl/strings/str_format.h>

#include <iostream>

#include "cli/model_output.h"
#include "cli/stopwatch.h"
#include "mola/compile/compile.h"
#include "mola/run/machine.h"

namespace lazuli {
namespace {

ExitStatus transform(const TransformOptions& options, Diagnostics& diagnostics) {
  std::vector<std::string> inputs = options.models;
  inputs.push_back(options.program);
  ModelOutput output(options.output, inputs, diagnostics);
  const SourcePtr source = output.check() ? read_source(options.program, diagnostics) : nullptr;
  if (!source) return ExitStatus::BadInput;

  const Stopwatch stopwatch;
  const auto session = load_for_writing(options.models, options.evaluation, diagnostics);
  if (!session || !output.check()) return ExitStatus::BadInput;
  const std::optional<mola::Program> program = mola::compile(source, session->binding(), {}, diagnostics);
  if (!program) return ExitStatus::BadInput;
  print_diagnostics(diagnostics);
  const double loaded_at = stopwatch.real_milliseconds();

  const auto counts = mola::run(*program, *session, options.evaluation.rewriter_options(), diagnostics);
  if (!counts) return ExitStatus::BadInput;
  const double ran_at = stopwatch.real_milliseconds();
  const ExitStatus status = output.write(session->model());
  if (options.stats) {
    std::cerr << absl::StrFormat(
        "rules applied: %d, rewrites: %d, loading: %.1f ms, running: %.1f ms, writing: %.1f ms\n",
        counts->applications, counts->rewrites, loaded_at, ran_at - loaded_at,
        stopwatch.real_milliseconds() - ran_at);
  }
  return status;
}

}  // namespace

ExitStatus run_transform(const TransformOptions& options) {
  Diagnostics diagnostics;
  ExitStatus status = ExitStatus::LimitReached;
  try {
    status = transform(options, diagnostics);
  } catch (const mola::StoppedAt& limit) {
    diagnostics.error(limit.span(), limit.what());
  }
  print_diagnostics(diagnostics);
  return status;
}

}  // namespace lazuli
