#include "cli/convert_command.h"

#include "cli/model_output.h"

namespace lazuli {
namespace {

ExitStatus convert(const ConvertOptions& options, Diagnostics& diagnostics) {
  ModelOutput output(options.output, options.models, diagnostics);
  if (!output.check()) return ExitStatus::BadInput;
  const auto session = load_for_writing(options.models, options.evaluation, diagnostics);
  return session ? output.convert(session->model()) : ExitStatus::BadInput;
}

}  // namespace

ExitStatus run_convert(const ConvertOptions& options) {
  Diagnostics diagnostics;
  const ExitStatus status = convert(options, diagnostics);
  print_diagnostics(diagnostics);
  return status;
}

}  // namespace lazuli
