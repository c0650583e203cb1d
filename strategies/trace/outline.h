#pragma once

#include <absl/functional/function_ref.h>

#include <span>
#include <string>
#include <vector>

#include "strategies/stepper/observer.h"

namespace lazuli {

// The part of a term that fits in a given width, as a tree: what is nearest to the focus comes first. The
// whole term is never built, since the axioms would move its parts about.
struct Outline {
  struct Part {
    SymbolId symbol = variable_symbol;  // So for every leaf that has a text.
    std::string text;                   // Of a literal, a variable or an ellipsis.
    Term term;                          // Absent for an ellipsis that stands for several arguments.
    std::vector<std::size_t> arguments;
    bool is_elided = false;
    bool is_lazy = false;   // Its parent's equations are tried before it is reduced.
    bool is_stale = false;  // On the path, and changed since it was `term`.
  };

  std::vector<Part> parts;  // The focus is first.
  std::size_t root = 0;
  bool is_cut_above = false;

  // The ancestors lead from the root to the focus. `spell` gives the text of a literal or variable.
  static Outline of(Store& store, std::span<const StepperFrame> ancestors, Term focus, std::size_t width,
                    absl::FunctionRef<std::string(Term)> spell);
};

}  // namespace lazuli
