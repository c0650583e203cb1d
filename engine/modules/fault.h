#pragma once

#include <exception>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/source/diagnostic.h"

namespace lazuli {

// Abandons one declaration or command. Whoever catches it reports it, and goes on with the next.
class Fault : public std::exception {
 public:
  explicit Fault(Diagnostic diagnostic) : diagnostic_(std::move(diagnostic)) {}
  const Diagnostic& diagnostic() const { return diagnostic_; }
  const char* what() const noexcept override { return diagnostic_.message.c_str(); }

 private:
  Diagnostic diagnostic_;
};

[[noreturn]] inline void fail(Span span, std::string message, std::vector<std::string> notes = {}) {
  throw Fault({Severity::Error, std::move(span), std::move(message), std::move(notes)});
}

// Returns false after reporting a Fault of the action.
template <typename Action>
bool attempt(Diagnostics& diagnostics, const Action& action) {
  try {
    action();
    return true;
  } catch (const Fault& fault) {
    diagnostics.add(fault.diagnostic());
    return false;
  }
}

inline void forward_diagnostics(Diagnostics& from, Diagnostics& to) {
  for (Diagnostic& diagnostic : from.take()) to.add(std::move(diagnostic));
}

inline std::string quote(std::string_view text) { return "'" + std::string(text) + "'"; }

// The end of a message: "; did you mean `x`?", or else `otherwise`.
inline std::string suggestion(std::string_view name, const std::vector<std::string>& candidates,
                              const std::string& otherwise = "") {
  const std::string nearest = nearest_name(name, candidates);
  return nearest.empty() ? otherwise : "; did you mean " + quote(nearest) + "?";
}

// As in "list.maude:12".
inline std::string describe_place(const Span& span) {
  return span.file->name() + ":" + std::to_string(span.file->position_of(span.begin).line);
}

inline std::string count_of(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string outside_the_language(const std::string& things);

}  // namespace lazuli
