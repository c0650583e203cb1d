#include "api/boundary.h"

#include <absl/strings/str_replace.h>

#include "api/access.h"
#include "engine/source/read_source.h"

namespace lazuli::api {
namespace {

std::string message_of(const Diagnostic& diagnostic) {
  std::string text = render(diagnostic);
  text.pop_back();
  return text;
}

}  // namespace

RewriterOptions rewriter_options(const Options& options) {
  if (options.timeout_seconds && !(*options.timeout_seconds > 0))
    throw Error(Error::Kind::Input, "timeout_seconds must be positive");
  RewriterOptions result;
  result.limits.max_rewrites = options.max_rewrites;
  result.limits.timeout_seconds = options.timeout_seconds;
  result.limits.max_memory = options.max_memory.value_or(result.limits.max_memory);
  result.limits.interrupt = Access::flag_of(options.cancellation);
  return result;
}

Error error_of(const Diagnostic& diagnostic, Error::Kind kind) {
  const Span& span = diagnostic.span;
  if (!span.file) return {kind, diagnostic.message};
  const Position at = span.file->position_of(span.begin);
  return {kind, message_of(diagnostic), {span.file->name(), at.line, at.column}};
}

Error error_of(const LimitReached& limit) {
  return {limit.limit() == Limit::Interrupt ? Error::Kind::Cancelled : Error::Kind::Limit,
          absl::StrReplaceAll(limit.what(), {{"--max-rewrites", "max_rewrites"},
                                             {"--timeout", "timeout_seconds"},
                                             {"--max-memory", "max_memory"}})};
}

void deliver(Diagnostics& diagnostics, const Options& options) {
  std::optional<Error::Place> first;
  std::string errors;
  for (const Diagnostic& diagnostic : diagnostics.take()) {
    if (diagnostic.severity != Severity::Error) {
      if (options.on_warning) options.on_warning(message_of(diagnostic));
      continue;
    }
    const Error error = error_of(diagnostic);
    errors.append(first ? "\n" : "").append(error.what());
    if (!first) first = error.place();
  }
  if (first) throw Error(Error::Kind::Input, errors, *first);
}

SourcePtr source_of(const std::string& name, std::string_view text, const Options& options) {
  Diagnostics diagnostics;
  SourcePtr source = decode_source(name, std::string(text), diagnostics);
  deliver(diagnostics, options);
  return source;
}

}  // namespace lazuli::api
