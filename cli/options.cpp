#include "cli/options.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/strip.h>
#include <unistd.h>

#include <cmath>
#include <cstdlib>
#include <iostream>

namespace lazuli {

RewriterOptions EvaluationOptions::rewriter_options() const {
  RewriterOptions options;
  options.evaluator = no_jit ? Evaluator::Interpreter : Evaluator::Native;
  options.limits.max_rewrites = max_rewrites;
  options.limits.timeout_seconds = timeout_seconds;
  if (max_memory) options.limits.max_memory = *max_memory;
  return options;
}

std::optional<std::size_t> parse_size(std::string_view text) {
  const std::string upper = absl::AsciiStrToUpper(std::string(text));
  absl::string_view number = upper;
  if (!absl::ConsumeSuffix(&number, "IB")) absl::ConsumeSuffix(&number, "B");
  int shift = 0;
  const std::size_t unit =
      number.empty() ? std::string_view::npos : std::string_view("KMGT").find(number.back());
  if (unit != std::string_view::npos) {
    shift = 10 * (static_cast<int>(unit) + 1);
    number.remove_suffix(1);
  }
  double value = 0;
  if (!absl::SimpleAtod(number, &value)) return std::nullopt;
  const double bytes = std::ldexp(value, shift);
  if (!(bytes >= 1 && bytes < std::ldexp(1.0, 62))) return std::nullopt;
  return static_cast<std::size_t>(bytes);
}

bool wants_colour(int descriptor) {
  const char* refusal = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  if (refusal != nullptr && *refusal != '\0') return false;
  return isatty(descriptor) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void print_diagnostics(Diagnostics& diagnostics, std::ostream& out, bool colour) {
  for (const Diagnostic& diagnostic : diagnostics.take()) out << render(diagnostic, colour);
}

void print_diagnostics(Diagnostics& diagnostics) {
  // Writing to std::cerr flushes std::cout, to which it is tied.
  print_diagnostics(diagnostics, std::cerr, wants_colour(STDERR_FILENO));
}

}  // namespace lazuli
