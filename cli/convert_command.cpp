#include "cli/convert_command.h"

#include "cli/model_output.h"
#include "cli/progress_bar.h"
#include "ocl/session/session.h"

namespace lazuli {
namespace {

ExitStatus convert(const ConvertOptions& options, Diagnostics& diagnostics) {
  ModelOutput output(options.output, options.models, diagnostics);
  if (!output.check()) return ExitStatus::BadInput;
  ProgressBar bar;
  const auto session = ocl::Session::load(
      {.files = options.models,
       .evaluation = options.evaluation.rewriter_options(),
       .progress = [&](std::size_t done, std::size_t total) { bar.show("loading", done, total); }},
      diagnostics);
  bar.clear();
  if (!session) return ExitStatus::BadInput;
  for (const Diagnostic& error : session->document_errors()) diagnostics.add(error);
  ocl::warn_of_conditions(session->conditions(), diagnostics);
  if (!session->binding().is_finite) diagnostics.error({}, ocl::objects_from_equations);
  return diagnostics.error_count() > 0 ? ExitStatus::BadInput : output.convert(session->model());
}

}  // namespace

ExitStatus run_convert(const ConvertOptions& options) {
  Diagnostics diagnostics;
  const ExitStatus status = convert(options, diagnostics);
  print_diagnostics(diagnostics);
  return status;
}

}  // namespace lazuli
