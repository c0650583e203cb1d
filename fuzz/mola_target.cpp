#include <map>

#include "engine/source/read_source.h"
#include "fuzz/sandbox.h"
#include "fuzz/targets.h"
#include "mola/compile/compile.h"
#include "mola/run/machine.h"
#include "tests/support/files.h"

namespace lazuli::fuzz {
namespace {

std::string models_for(std::string_view input) {
  for (const std::string example : {"automaton", "statechart", "tables"}) {
    if (input.starts_with("-- " + example)) return "examples/mola/" + example;
  }
  return "tests/mola/files";
}

std::unique_ptr<ocl::Session> load_folder(const std::string& folder) {
  std::vector<std::string> files;
  for (const char* extension : {".ecore", ".use", ".xmi", ".soil"}) {
    for (const std::string& path : testing::files_below({folder}, extension))
      files.push_back(testing::project_root() / path);
  }
  Diagnostics diagnostics;
  std::unique_ptr<ocl::Session> session = ocl::Session::load({.files = files}, diagnostics);
  if (!session) throw std::runtime_error(diagnostics.take().back().message);
  return session;
}

}  // namespace

void read_mola(std::string_view input) {
  static std::map<std::string, std::unique_ptr<ocl::Session>> sessions;
  std::unique_ptr<ocl::Session>& session = sessions[models_for(input)];
  if (!session) session = load_folder(models_for(input));

  const Sandbox sandbox;
  Diagnostics diagnostics;
  // A run changes the model, so no later input may have it. It outlives the program.
  std::unique_ptr<ocl::Session> spent;
  try {
    const SourcePtr source = decode_source("input.mola", std::string(input), diagnostics);
    const auto program = source ? mola::compile(source, session->binding(), {}, diagnostics) : std::nullopt;
    if (program && goes_further(input)) {
      spent = std::move(session);
      mola::run(*program, *spent, brief_evaluation(), diagnostics);
    }
  } catch (const LimitReached& limit) {
    diagnostics.error({}, limit.what());
  }
  discard(diagnostics);
}

}  // namespace lazuli::fuzz
