#pragma once

// Services for the common patterns of lists, sets and maps, which need no Matcher.

#include <optional>

#include "strategies/compiler/program.h"

namespace lazuli::services {

// The variable that takes the leaves which the other parts of a pattern leave.
struct Collector {
  SortId sort;
  bool may_be_empty;
};

// What a leaf of a commutative term is found by.
struct LeafKey {
  bool is_whole = false;  // The one operand is the leaf.
  SymbolId symbol =
      no_symbol;  // Or it has this symbol, and the operands as its first arguments. Or it is any.
};

// Takes a list. Leaves its first `front` and last `back` leaves as results, if the collector takes the
// others.
Service list_ends(Program& program, SymbolId symbol, int front, int back, std::optional<Collector> collector);
// The list without those leaves.
Service list_middle(Program& program, SymbolId symbol, int front, int back);

// Takes the position that was tried last, or no term; a bag; and the key. Gives the next position whose
// remainder the collector takes, and leaves its leaf as a result.
Service find_leaf(Program& program, SymbolId symbol, LeafKey key, Collector collector);
// Takes a bag and a position.
Service without_leaf(Program& program, SymbolId symbol);

}  // namespace lazuli::services
