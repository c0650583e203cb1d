#pragma once

#include "strategies/lint/examination.h"

namespace lazuli::lint {

// "lazy-pattern": a pattern needs a constructor where the strategy has not evaluated.
void check_lazy_patterns(Examination& examination, SymbolId symbol);

// "endless-recursion": an equation leads back to itself through eager positions, whatever the arguments.
void check_recursion(Examination& examination);

// "missing-case": a call on constructor terms is stuck.
void check_cases(Examination& examination, SymbolId symbol);

// "unreachable": an equation never applies. Returns the others.
Equations check_reach(Examination& examination, SymbolId symbol);

// "overlap": two equations apply to one term, with different results.
void check_overlaps(Examination& examination, const Equations& equations);

}  // namespace lazuli::lint
