#pragma once

// Each target gives an input to one reader, and then uses what was read as the program would.
// Any error may be reported; only a crash, a leak, a hang or an unexpected exception is a finding.

#include <sstream>
#include <string_view>

#include "cli/options.h"
#include "strategies/rewriter.h"

namespace lazuli::fuzz {

// Modules and commands.
void read_maude(std::string_view input);

// An expression, or a Complete OCL document.
void read_ocl(std::string_view input);

// A model, and after a form feed a script for it.
void read_use(std::string_view input);

// A script, for school.use unless it begins by opening a model.
void read_soil(std::string_view input);

// An Ecore file, and after a form feed objects for it; or only objects, for garden.ecore and machine.ecore.
void read_xmi(std::string_view input);

// A transformation, for the tests' shop unless it begins with a comment such as `-- tables` that names an
// example.
void read_mola(std::string_view input);

// Messages are written out too, for they quote the input.
inline void discard(Diagnostics& diagnostics) {
  std::ostringstream text;
  print_diagnostics(diagnostics, text, false);
}

// Using what was read takes a hundred times as long as reading it, so only some inputs go that far.
inline bool goes_further(std::string_view input) { return std::hash<std::string_view>()(input) % 4 == 0; }

// The readers are the subject, so an evaluation is cut short.
inline RewriterOptions brief_evaluation() {
  return {.limits = {.max_rewrites = 2000, .timeout_seconds = 0.5, .max_memory = 16 << 20}};
}

}  // namespace lazuli::fuzz
