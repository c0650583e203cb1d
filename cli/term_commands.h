#pragma once

#include <ostream>

#include "cli/open_module.h"
#include "cli/settings.h"

namespace lazuli {

// The commands that take terms, with transcripts in Maude's shape. One that is given a phrase returns false,
// having written nothing, when that does not parse. Each may throw LimitReached.
class TermCommands {
 public:
  TermCommands(OpenModule& module, const Settings& settings, std::ostream& out)
      : module_(module), settings_(settings), out_(out) {}

  Term reduce(Expression expression);
  // These two say why a result is stuck: in the transcript, and as a note. It is invalid afterwards.
  void explain(Term result);
  void hint(Term result, const Span& span, Diagnostics& diagnostics);

  bool parse(const Phrase& phrase, Diagnostics& diagnostics);
  bool match(const Phrase& phrase, std::optional<int> most, Diagnostics& diagnostics);

 private:
  void print(Term term);
  Term reduce_with_trace(Term term);
  void echo_match(const MatchProblem& problem, Term subject, std::optional<int> most);
  void print_matcher(std::uint64_t number, std::span<const Binding> bindings);

  OpenModule& module_;
  const Settings& settings_;
  std::ostream& out_;
};

}  // namespace lazuli
