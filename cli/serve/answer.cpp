#include "cli/serve/answer.h"

#include <nlohmann/json.hpp>

#include "cli/serve/patience.h"
#include "cli/trace/json_text.h"
#include "engine/source/utf8.h"

namespace lazuli {
namespace {

constexpr std::size_t problems_shown = 50;

std::string json_problem(const Diagnostic& problem) {
  JsonObject object;
  object.text("severity", problem.severity == Severity::Error     ? "error"
                          : problem.severity == Severity::Warning ? "warning"
                                                                  : "note");
  object.text("message", problem.message).array("notes", problem.notes, ocl::json_string);
  const Span& span = problem.span;
  if (span.file)
    object.number("length", count_code_points(span.file->text().substr(span.begin, span.end - span.begin)));
  return object.place(span).json();
}

std::string json_run(const PlaygroundRun& run) {
  const auto json_calls = [](const auto& calls) {
    return JsonObject().text("iterator", calls.first).number("count", calls.second).json();
  };
  JsonObject object;
  object.number("rewrites", run.rewrites)
      .text_if_any("result", run.result)
      .text_if_any("stopped", run.stopped);
  return object.array("calls", run.calls, json_calls).json();
}

}  // namespace

std::optional<PlaygroundRequest> PlaygroundRequest::from_json(const std::string& json) {
  using Json = nlohmann::json;
  try {
    const Json request = Json::parse(json, [](int depth, Json::parse_event_t, Json&) { return depth <= 1; });
    const auto language = request.at("language").get<std::string>();
    if (language != "maude" && language != "ocl") return std::nullopt;
    return PlaygroundRequest{.is_ocl = language == "ocl",
                             .text = request.at("text").get<std::string>(),
                             .definitions = request.value("definitions", ""),
                             .runs = request.value("run", true),
                             .reduction = request.value("reduction", std::size_t{0}),
                             .is_strict = request.value("strict", false),
                             .as_pipeline = request.value("pipeline", false)};
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

RewriterOptions PlaygroundAnswer::run_limits() {
  // What a web page sends is not made into machine code.
  return {.evaluator = Evaluator::Interpreter,
          .limits = {.max_rewrites = 1'000'000, .timeout_seconds = 2 * patience, .max_memory = 256 << 20},
          .count_statements = true};
}

RewriterOptions PlaygroundAnswer::trace_limits() {
  return {.evaluator = Evaluator::Interpreter,
          .limits = {.max_rewrites = 100'000, .timeout_seconds = 4 * patience, .max_memory = 256 << 20}};
}

TraceOptions PlaygroundAnswer::trace_options() {
  return {.most_steps = 2000, .paint = {.width = 120, .with_graphs = true}};
}

std::string answer_in_json(const PlaygroundRequest& request) {
  PlaygroundAnswer answer = request.is_ocl ? answer_ocl(request) : answer_maude(request);
  answer.problems.resize(std::min(answer.problems.size(), problems_shown));
  JsonObject object;
  object.array("problems", answer.problems, json_problem).text("output", answer.output);
  object.array("reductions", answer.reductions, ocl::json_string);
  if (answer.lazy) object.raw("lazy", json_run(*answer.lazy));
  if (answer.strict) object.raw("strict", json_run(*answer.strict));
  if (!answer.trace.empty()) object.raw("trace", answer.trace);
  return object.json();
}

}  // namespace lazuli
