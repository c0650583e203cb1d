#pragma once

#include <memory>
#include <string>

#include "engine/syntax/printer.h"
#include "engine/syntax/term_parser.h"
#include "strategies/rewriter.h"

namespace lazuli::testing {

// The last module of a text, with what a test needs to talk about its terms. Errors throw.
class LoadedModule {
 public:
  explicit LoadedModule(const std::string& text);

  const std::shared_ptr<const Module>& module() const { return module_; }
  SymbolId symbol(const std::string& name) const;
  Expression parse(const std::string& term);
  std::unique_ptr<Rewriter> rewriter(const RewriterOptions& options = {}) const;

  // As in "Nat: 3".
  std::string describe(Store& store, Term term);
  std::string reduce(Rewriter& rewriter, const std::string& term);

 private:
  std::shared_ptr<const Module> module_;
  TermParser parser_;
  Printer printer_;
};

}  // namespace lazuli::testing
