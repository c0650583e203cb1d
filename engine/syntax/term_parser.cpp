#include "engine/syntax/term_parser.h"

#include <absl/cleanup/cleanup.h>

#include "engine/syntax/parse_errors.h"
#include "engine/syntax/parse_watch.h"

namespace lazuli {
namespace {

using Category = Grammar::Category;

std::optional<Statement> statement_of(std::optional<Reading> reading, const Phrase& phrase) {
  if (!reading) return std::nullopt;
  Condition head = std::move(reading->clauses.front());
  reading->clauses.erase(reading->clauses.begin());
  return Statement{.left = std::move(head.left),
                   .right = std::move(head.right),
                   .sort = head.sort,
                   .conditions = std::move(reading->clauses),
                   .span = span_of(phrase)};
}

}  // namespace

class TermParser::Implementation {
 public:
  Implementation(const Signature& signature, VariableSorts variables)
      : variables_(std::move(variables)), grammar_(signature, variables_), chart_(grammar_) {}

  std::optional<Reading> parse(const Phrase& phrase, Category category, KindId kind,
                               Diagnostics& diagnostics) {
    if (Watchdog* const watchdog = ParseWatch::watchdog()) watchdog->restart();
    const absl::Cleanup tidy = [&] {
      constexpr std::size_t long_phrase = 10'000;
      if (phrase.tokens.size() > long_phrase) chart_.release_memory();
    };
    return read({grammar_, chart_, variables_, phrase, category, kind}, diagnostics);
  }

 private:
  std::optional<Reading> read(const ParseAttempt& attempt, Diagnostics& diagnostics) {
    const Chart::Outcome outcome = chart_.parse(attempt.phrase.tokens, attempt.goal(grammar_));
    if (outcome != Chart::Outcome::Parsed) {
      diagnostics.add(explain_failure(attempt, outcome));
      return std::nullopt;
    }
    Reading reading = read_phrase(grammar_, chart_, attempt.phrase.tokens, chart_.root());
    if (!reading.ambiguity) return reading;
    diagnostics.add(explain_ambiguity(attempt, *reading.ambiguity));
    return std::nullopt;
  }

  VariableSorts variables_;
  Grammar grammar_;
  Chart chart_;
};

TermParser::TermParser(const Signature& signature, VariableSorts variables)
    : implementation_(std::make_unique<Implementation>(signature, std::move(variables))) {}

TermParser::~TermParser() = default;

std::optional<Expression> TermParser::parse_term(const Phrase& phrase, Diagnostics& diagnostics,
                                                 KindId kind) {
  std::optional<Reading> reading = implementation_->parse(phrase, Category::AnyTerm, kind, diagnostics);
  if (!reading) return std::nullopt;
  return std::move(reading->terms.front());
}

std::optional<Statement> TermParser::parse_equation(const Phrase& phrase, bool conditional,
                                                    Diagnostics& diagnostics) {
  const Category category = conditional ? Category::ConditionalEquation : Category::Equation;
  return statement_of(implementation_->parse(phrase, category, no_kind, diagnostics), phrase);
}

std::optional<Statement> TermParser::parse_membership(const Phrase& phrase, bool conditional,
                                                      Diagnostics& diagnostics) {
  const Category category = conditional ? Category::ConditionalMembership : Category::Membership;
  return statement_of(implementation_->parse(phrase, category, no_kind, diagnostics), phrase);
}

std::optional<MatchProblem> TermParser::parse_match(const Phrase& phrase, Diagnostics& diagnostics) {
  auto parts = statement_of(implementation_->parse(phrase, Category::Match, no_kind, diagnostics), phrase);
  if (!parts) return std::nullopt;
  return MatchProblem{std::move(parts->left), std::move(parts->right), std::move(parts->conditions)};
}

}  // namespace lazuli
