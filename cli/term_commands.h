#pragma once

#include <ostream>

#include "cli/open_module.h"
#include "cli/settings.h"

namespace lazuli {

// The commands that take terms, with transcripts in Maude's shape. Each returns false, having written
// nothing, when its phrase does not parse, and may throw LimitReached.
class TermCommands {
 public:
  TermCommands(OpenModule& module, const Settings& settings, std::ostream& out)
      : module_(module), settings_(settings), out_(out) {}

  bool reduce(const Phrase& phrase, Diagnostics& diagnostics);
  bool parse(const Phrase& phrase, Diagnostics& diagnostics);
  bool match(const Phrase& phrase, std::optional<int> most, Diagnostics& diagnostics);

 private:
  void print(Term term);
  void echo_match(const MatchProblem& problem, Term subject, std::optional<int> most);
  void print_matcher(std::uint64_t number, std::span<const Binding> bindings);

  OpenModule& module_;
  const Settings& settings_;
  std::ostream& out_;
};

}  // namespace lazuli
