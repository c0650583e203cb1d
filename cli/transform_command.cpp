#include "cli/transform_command.h"

#include <absl/strings/str_format.h>

#include <chrono>
#include <iostream>

#include "cli/model_output.h"
#include "mola/compile/compile.h"
#include "mola/run/machine.h"

namespace lazuli {
namespace {

class LapTimer {
 public:
  // The milliseconds since the last lap.
  double lap() {
    const auto now = std::chrono::steady_clock::now();
    return std::chrono::duration<double, std::milli>(now - std::exchange(start_, now)).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

ExitStatus transform(const TransformOptions& options, Diagnostics& diagnostics) {
  std::vector<std::string> inputs = options.models;
  inputs.push_back(options.program);
  ModelOutput output(options.output, inputs, diagnostics);
  const SourcePtr source = output.check() ? read_source(options.program, diagnostics) : nullptr;
  if (!source) return ExitStatus::BadInput;

  LapTimer watch;
  const auto session = load_for_writing(options.models, options.evaluation, diagnostics);
  if (!session || !output.check()) return ExitStatus::BadInput;
  const std::optional<mola::Program> program = mola::compile(source, session->binding(), {}, diagnostics);
  if (!program) return ExitStatus::BadInput;
  print_diagnostics(diagnostics);
  const double loading = watch.lap();

  const auto counts = mola::run(*program, *session, options.evaluation.rewriter_options(), diagnostics);
  if (!counts) return ExitStatus::BadInput;
  const double running = watch.lap();
  const ExitStatus status = output.write(session->model());
  if (options.stats) {
    std::cerr << absl::StrFormat(
        "rules applied: %d, rewrites: %d, loading: %.1f ms, running: %.1f ms, writing: %.1f ms\n",
        counts->applications, counts->rewrites, loading, running, watch.lap());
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
