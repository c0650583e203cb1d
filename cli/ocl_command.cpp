#include "cli/ocl_command.h"

#include <unistd.h>

#include <iostream>
#include <nlohmann/json.hpp>

#include "cli/input_lines.h"
#include "cli/ocl_prompt.h"
#include "cli/ocl_workspace.h"
#include "engine/source/read_source.h"
#include "ocl/evaluate/export.h"

namespace lazuli {
namespace {

std::string answer_request(OclWorkspace workspace, const std::string& line) {
  using Json = nlohmann::json;
  // Only the top level matters, and dropping the rest as it is read keeps a deep request from using the
  // stack.
  const auto is_shallow = [](int depth, Json::parse_event_t, Json&) { return depth <= 2; };
  const Json request = Json::parse(line, is_shallow, false);
  if (!request.is_object())
    return json_error("request", R"(a request is one JSON object a line, as in {"expr": "1 + 1"})");
  if (!request.contains("expr") || !request["expr"].is_string())
    return json_error("request", R"(the request needs a string "expr")");
  std::optional<std::string> self = workspace.options().self;
  if (request.contains("self") && !request["self"].is_null()) {
    if (!request["self"].is_string()) return json_error("request", R"("self" must be a string)");
    self = request["self"].get<std::string>();
  }
  if (const auto problem = self ? workspace.choose_self(*self) : std::nullopt)
    return json_error("request", *problem);
  return workspace.answer_in_json(expression_source(request["expr"].get<std::string>())).text;
}

ExitStatus run_batch(const OclWorkspace& workspace) {
  InputLines lines;
  while (const std::optional<std::string> line = lines.next()) {
    if (line->find_first_not_of(" \t\n") == std::string::npos) continue;
    std::cout << answer_request(workspace, *line) << '\n' << std::flush;
  }
  return ExitStatus::Done;
}

}  // namespace

ExitStatus run_ocl(const OclOptions& options) {
  Diagnostics diagnostics;

  if (options.emit_maude && !options.expression && !options.file)
    diagnostics.error({}, "--emit-maude needs an expression");
  SourcePtr source;
  if (options.file) source = read_source(*options.file, diagnostics);
  if (options.expression)
    source = decode_source(expression_source("")->name(), *options.expression, diagnostics);

  OclOptions settled = options;
  if (!options.take && !options.batch && !options.emit_maude && isatty(STDOUT_FILENO) != 0)
    settled.take = 100;
  std::optional<OclWorkspace> workspace = OclWorkspace::load(settled, diagnostics);
  print_diagnostics(diagnostics);
  if (!workspace || diagnostics.error_count() > 0) return ExitStatus::BadInput;

  if (options.reference) {
    std::cout << ocl::library_reference(workspace->compiler().specification());
    return ExitStatus::Done;
  }
  if (options.batch) return run_batch(*workspace);
  if (!source) return run_ocl_prompt(std::move(*workspace));
  return options.emit_maude ? workspace->show(source, OclWorkspace::View::MaudeFile)
                            : workspace->answer(source);
}

}  // namespace lazuli
