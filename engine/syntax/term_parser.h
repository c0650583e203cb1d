#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "engine/signature/module.h"
#include "engine/syntax/lexer.h"

namespace lazuli {

// The variables that `var` declared.
using VariableSorts = std::map<std::string, SortId, std::less<>>;

struct MatchProblem {
  Expression pattern;
  Expression subject;
  std::vector<Condition> conditions;
};

// Parses mixfix syntax. Each function returns nothing after reporting the place and cause of a failure;
// an ambiguous phrase is a failure.
class TermParser {
 public:
  // The signature must outlive the parser.
  TermParser(const Signature& signature, VariableSorts variables);
  ~TermParser();

  std::optional<Expression> parse_term(const Phrase& phrase, Diagnostics& diagnostics, KindId kind = no_kind);

  // What follows the keyword and label, and precedes the attributes: `L = R`, or `L = R if C`.
  std::optional<Statement> parse_equation(const Phrase& phrase, bool conditional, Diagnostics& diagnostics);

  // Likewise `T : S`, or `T : S if C`.
  std::optional<Statement> parse_membership(const Phrase& phrase, bool conditional, Diagnostics& diagnostics);

  // `P <=? T`, perhaps with `such that C`.
  std::optional<MatchProblem> parse_match(const Phrase& phrase, Diagnostics& diagnostics);

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace lazuli
