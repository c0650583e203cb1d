#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "engine/modules/cursor.h"

namespace lazuli {

// An import, declaration, statement or command, without its full stop.
struct Clause {
  Token keyword;
  Phrase body;

  Cursor cursor() const { return {body, keyword}; }
  Span span() const;
};

// Cuts the body of a module or view, whose last token is its end, into clauses. A full stop that is missing
// or has no space before it is reported, and mended in `tokens`.
std::vector<Clause> split_clauses(const SourcePtr& file, std::span<Token> tokens, Diagnostics& diagnostics);

// Only the term parser can tell that a clause with terms in it has run on into the next one. After it has
// failed, this gives the two clauses that were probably meant.
struct RunOn {
  Clause first;
  Clause second;
  bool stop_is_missing = false;
};
std::optional<RunOn> find_run_on(const Clause& clause, bool (*is_keyword)(std::string_view));

// Reports a clause that starts with no keyword of the functional language.
void reject_clause(const Clause& clause, Diagnostics& diagnostics);

}  // namespace lazuli
