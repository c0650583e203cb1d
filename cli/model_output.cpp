#include "cli/model_output.h"

#include <iostream>

#include "cli/progress_bar.h"

namespace lazuli {

std::unique_ptr<ocl::Session> load_for_writing(const std::vector<std::string>& files,
                                               const EvaluationOptions& options, Diagnostics& diagnostics) {
  ProgressBar bar;
  auto session = ocl::Session::load(
      {.files = files,
       .evaluation = options.rewriter_options(),
       .progress = [&](std::size_t done, std::size_t total) { bar.show("loading", done, total); }},
      diagnostics);
  if (!session) return nullptr;
  for (const Diagnostic& error : session->document_errors()) diagnostics.add(error);
  ocl::warn_of_conditions(session->conditions(), diagnostics);
  if (!session->binding().is_finite) diagnostics.error({}, ocl::objects_from_equations);
  return diagnostics.error_count() > 0 ? nullptr : std::move(session);
}

ExitStatus ModelOutput::attempt(const std::function<bool(const ocl::Destination&)>& work) {
  try {
    std::vector<std::string> inputs = inputs_;
    inputs.insert(inputs.end(), log_.paths().begin(), log_.paths().end());
    const ocl::Destination destination(path_, std::move(inputs));
    std::cout.flush();
    return work(destination) ? ExitStatus::Done : ExitStatus::BadInput;
  } catch (const OutputError& error) {
    if (error.kind() == OutputError::Kind::ClosedPipe) return ExitStatus::Done;
    diagnostics_.error({}, error.what());
    return error.kind() == OutputError::Kind::BadPath ? ExitStatus::BadInput : ExitStatus::LimitReached;
  }
}

bool ModelOutput::check() {
  return attempt([](const ocl::Destination& /*destination*/) { return true; }) == ExitStatus::Done;
}

ExitStatus ModelOutput::write(const model::Model& model) {
  return attempt([&](const ocl::Destination& destination) { return destination.save(model, diagnostics_); });
}

ExitStatus ModelOutput::convert(const model::Model& model) {
  return attempt(
      [&](const ocl::Destination& destination) { return destination.convert(model, diagnostics_); });
}

}  // namespace lazuli
