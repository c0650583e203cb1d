#include "cli/model_output.h"

#include <iostream>

namespace lazuli {

ExitStatus ModelOutput::attempt(const std::function<bool(const ocl::Destination&)>& work) {
  try {
    std::vector<std::string> inputs = inputs_;
    inputs.insert(inputs.end(), log_.paths().begin(), log_.paths().end());
    const ocl::Destination destination(path_);
    destination.protect(inputs);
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
