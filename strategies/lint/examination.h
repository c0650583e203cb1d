#pragma once

#include <string>
#include <vector>

#include "engine/modules/fault.h"
#include "engine/syntax/printer.h"
#include "strategies/lint/coverage.h"
#include "strategies/lint/lint.h"
#include "strategies/lint/samples.h"

namespace lazuli::lint {

// What the checks of one module share, and the words in which they report.
class Examination {
 public:
  Examination(const std::shared_ptr<const Module>& module, const std::set<SourcePtr>& own_files,
              Report& report);

  const Definitions definitions;
  const Constructors constructors;
  Trial trial;
  Samples samples;

  Equations equations(SymbolId symbol) const;

  // The literals in an operator's patterns and conditions, and each integer's neighbours.
  std::vector<Tree> hints(SymbolId symbol) const;

  void report(std::string check, const Span& span, std::string message, std::vector<std::string> notes);
  void omit(const std::string& reason, SymbolId symbol);

  std::string name(SymbolId symbol) const { return quote(definitions.symbol(symbol).name); }
  const Span& declared_at(SymbolId symbol) const;

  // As in "[label] (file:3)", or "the equation at file:3".
  static std::string describe(const Equation& equation);

  // The term, cut short when it is long.
  std::string show(const Tree& term);

  // A pattern with variables of the module in place of made-up ones.
  std::string show_pattern(const Tree& shape);

  // The start of a note, as in "example: in LIST, head(nil)".
  std::string example(const Tree& term);

 private:
  const Module& module_;
  Report& report_;
  VariableSorts variables_;
  Printer printer_;
};

// The attribute for a strategy, as in "strat (1 0)".
std::string strat_attribute(const Strategy& strategy);

}  // namespace lazuli::lint
