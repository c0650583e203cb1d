#pragma once

// The services that compiled code calls. Each says what its operands are.

#include "engine/matching/match_plan.h"
#include "strategies/compiler/program.h"

namespace lazuli::services {

// (arguments...): the application modulo its axioms.
Service apply(Program& program, SymbolId symbol);

// (arguments...): the same for an associative operator whose arguments have reduced leaves. Result 0 is the
// newcomer, if there is one.
Service combine(Program& program, SymbolId symbol);

// (arguments...), or (whole) for `fold`: the built-in function's result, or failure.
Service builtin(Program& program, SymbolId symbol);
Service fold(Program& program, SymbolId symbol);

// (term): t if the term is `s^count(t)`, or failure.
Service predecessor(Program& program, Term count);

// (state, newcomer, subjects..., values of `inputs`...): the next state, or failure. The first state is no
// term. The results are the values of `outputs`, and then the two sides of the extension.
Service match(Program& program, const MatchQuestion& question, std::vector<int> inputs,
              std::vector<int> outputs, bool is_resumable);

// (term): its remembered normal form, or failure. (term, normal form): remembers it.
Service recall(Program& program);
Service memorise(Program& program);

// (node): the node, marked as normal.
Service mark_normal();

// (node): the node with the sort that its arguments now give it. If `is_whole`, it counts as settled.
Service refresh_sort(Program& program, bool is_whole);

// (node): the node if `sort` is below its own, or failure; and (node): the node, lowered to `sort`.
Service is_above(Program& program, SortId sort);
Service lower_sort(SortId sort);

}  // namespace lazuli::services
