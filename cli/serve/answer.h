#pragma once

// What the playground asks, and what it is told. cli/web/types.d.ts has the answer's JSON.

#include <optional>
#include <string>
#include <vector>

#include "strategies/trace/tracer.h"

namespace lazuli {

struct PlaygroundRequest {
  bool is_ocl = false;
  std::string text;
  std::string definitions;    // Complete OCL.
  bool runs = true;           // Otherwise it only looks for mistakes.
  std::size_t reduction = 0;  // Which `reduce` of the text; the last, if there are fewer.
  bool is_strict = false;     // Which of the two runs is traced.
  bool as_pipeline = false;

  static std::optional<PlaygroundRequest> from_json(const std::string& json);
};

// An evaluation by compiled code, with its counts.
struct PlaygroundRun {
  std::uint64_t rewrites = 0;
  std::string result;
  std::string stopped;
  std::vector<std::pair<std::string, std::uint64_t>> calls;  // Of each iterator's body.
};

struct PlaygroundAnswer {
  static constexpr std::size_t result_width = 400;
  static RewriterOptions run_limits();
  static RewriterOptions trace_limits();
  static TraceOptions trace_options();

  std::vector<Diagnostic> problems;
  std::string output;  // Of the commands other than `reduce`.
  std::vector<std::string> reductions;
  std::string trace;  // JSON
  std::optional<PlaygroundRun> lazy;
  std::optional<PlaygroundRun> strict;
};

PlaygroundAnswer answer_maude(const PlaygroundRequest& request);
PlaygroundAnswer answer_ocl(const PlaygroundRequest& request);

std::string answer_in_json(const PlaygroundRequest& request);

}  // namespace lazuli
