#pragma once

#include <memory>
#include <vector>

#include "engine/signature/sort_diagram.h"
#include "engine/signature/statement_index.h"
#include "engine/store/term.h"

namespace lazuli {

// How an operator's axioms shape its terms.
enum class Theory : std::uint8_t {
  Data,      // Literals and variables.
  Free,      // No axioms.
  Binary,    // Any of comm, id and idem, without assoc.
  Iterated,  // iter
  List,      // assoc, perhaps with an identity.
  Bag,       // assoc comm, perhaps with an identity.
};

// What the store needs to know of a symbol each time it builds a term.
struct SymbolTraits {
  Theory theory = Theory::Data;
  int width = 0;  // Of its nodes.
  bool has_memberships = false;
  bool inert = true;            // Nothing applies at its top: no equation, membership or built-in.
  std::vector<bool> evaluated;  // Whether its strategy ever reduces each argument.
  std::unique_ptr<SortDiagram> sorts;
  Term identity;  // Kept, as is `constant`.
  Term constant;  // The one term of an inert symbol without arguments.

  bool is_rope() const { return theory == Theory::List || theory == Theory::Bag; }
};

}  // namespace lazuli
