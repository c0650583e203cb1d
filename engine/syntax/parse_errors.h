#pragma once

#include <optional>
#include <string>

#include "engine/syntax/reading.h"

namespace lazuli {

// A phrase that was to be parsed, and the means to try it again in other ways.
struct ParseAttempt {
  Grammar& grammar;
  Chart& chart;
  const VariableSorts& variables;
  const Phrase& phrase;
  Grammar::Category category;
  KindId kind = no_kind;  // Of a term, where it is prescribed.

  Grammar::Id goal(const Grammar& of) const { return kind == no_kind ? of.of(category) : of.of_kind(kind); }

  // An error at the tokens [begin, end).
  Diagnostic error(std::size_t begin, std::size_t end, std::string message,
                   std::vector<std::string> notes = {}) const;
};

// The text in quotation marks, shortened if it is long.
std::string in_quotes(std::string_view text);

// These two need the chart as the attempt left it.
Diagnostic explain_failure(const ParseAttempt& attempt, Chart::Outcome outcome);
Diagnostic explain_ambiguity(const ParseAttempt& attempt, const Chart::Ambiguity& ambiguity);

// The first token that means nothing in the module.
std::optional<Diagnostic> find_unknown_word(const ParseAttempt& attempt);

// An operator or statement that is written well but given the wrong sorts or number of arguments.
std::optional<Diagnostic> find_sort_error(const ParseAttempt& attempt);

}  // namespace lazuli
