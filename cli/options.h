#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <ostream>
#include <string_view>

#include "engine/source/diagnostic.h"
#include "strategies/rewriter.h"

namespace lazuli {

// When several apply, the program exits with the greatest.
enum class ExitStatus { Done = 0, Violation = 1, BadInput = 2, LimitReached = 3 };

// The options of every command that evaluates.
struct EvaluationOptions {
  bool no_jit = false;
  std::optional<std::uint64_t> max_rewrites;
  std::optional<double> timeout_seconds;
  std::optional<std::size_t> max_memory;

  RewriterOptions rewriter_options() const;
};

// Reads a size such as "512M", "2GB" or "65536".
std::optional<std::size_t> parse_size(std::string_view text);

// Whether the file descriptor is a terminal, and NO_COLOR does not object.
bool wants_colour(int descriptor);

// Takes the pending diagnostics and writes them out.
void print_diagnostics(Diagnostics& diagnostics, std::ostream& out, bool colour);

// The same on standard error, after flushing standard output so that the two stay in order.
void print_diagnostics(Diagnostics& diagnostics);

}  // namespace lazuli
