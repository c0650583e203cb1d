#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "engine/source/diagnostic.h"

namespace lazuli::ocl {

// Thrown at the first error in an expression. Whoever reads several catches it and goes on with the next.
class Refusal : public std::runtime_error {
 public:
  enum class Kind { Syntax, Type };

  Refusal(Kind kind, Span span, const std::string& message)
      : std::runtime_error(message), kind_(kind), span_(std::move(span)) {}

  Kind kind() const { return kind_; }
  const Span& span() const { return span_; }
  Diagnostic diagnostic() const { return {Severity::Error, span_, what(), {}}; }

 private:
  Kind kind_;
  Span span_;
};

[[noreturn]] inline void syntax_error(const Span& span, const std::string& message) {
  throw Refusal(Refusal::Kind::Syntax, span, message);
}

[[noreturn]] inline void type_error(const Span& span, const std::string& message) {
  throw Refusal(Refusal::Kind::Type, span, message);
}

// "; did you mean `name`?", or nothing when no candidate is close.
inline std::string suggestion(std::string_view name, const std::vector<std::string>& candidates) {
  const std::string nearest = nearest_name(name, candidates);
  return nearest.empty() || nearest == name ? "" : "; did you mean `" + nearest + "`?";
}

}  // namespace lazuli::ocl
