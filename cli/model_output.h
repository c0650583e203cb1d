#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/options.h"
#include "engine/source/read_source.h"
#include "ocl/convert/destination.h"
#include "ocl/session/session.h"

namespace lazuli {

// Loads a model that is to be written. Returns null after reporting errors.
std::unique_ptr<ocl::Session> load_for_writing(const std::vector<std::string>& files,
                                               const EvaluationOptions& options, Diagnostics& diagnostics);

// The `-o` of a command that writes a model. Make it before anything is read: while it lives, every file
// that this thread reads counts as an input, and will not be overwritten. It reports to the diagnostics.
class ModelOutput {
 public:
  ModelOutput(std::string path, std::vector<std::string> inputs, Diagnostics& diagnostics)
      : path_(std::move(path)), inputs_(std::move(inputs)), diagnostics_(diagnostics) {}

  // Whether the path can be written, and is no input. Ask before loading; and again before long work, since
  // loading finds imports and opened scripts.
  bool check();

  // Both check once more. See Destination for the difference.
  ExitStatus write(const model::Model& model);
  ExitStatus convert(const model::Model& model);

 private:
  ExitStatus attempt(const std::function<bool(const ocl::Destination&)>& work);

  std::string path_;
  std::vector<std::string> inputs_;
  Diagnostics& diagnostics_;
  SourceLog log_;
};

}  // namespace lazuli
