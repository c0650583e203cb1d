#pragma once

#include <memory>
#include <optional>

#include "engine/syntax/printer.h"
#include "engine/syntax/term_parser.h"
#include "strategies/rewriter.h"

namespace lazuli {

// A module with the tools that commands need. Each is made on first use and then kept, so that compiled
// code and memo tables serve the next command too.
class OpenModule {
 public:
  OpenModule(std::shared_ptr<const Module> module, VariableSorts variables,
             std::shared_ptr<const BuiltinTable> builtins, const RewriterOptions& options)
      : module_(std::move(module)),
        variables_(std::move(variables)),
        builtins_(std::move(builtins)),
        options_(options) {}

  const Module& module() const { return *module_; }
  const Signature& signature() const { return module_->signature; }
  const VariableSorts& variables() const { return variables_; }

  TermParser& parser() { return parser_ ? *parser_ : parser_.emplace(signature(), variables_); }
  Rewriter& rewriter() { return rewriter_ ? *rewriter_ : rewriter_.emplace(module_, builtins_, options_); }

  Printer& printer(const PrintOptions& options) {
    if (printer_ && options == print_options_) return *printer_;
    print_options_ = options;
    return printer_.emplace(signature(), options, variables_);
  }

 private:
  std::shared_ptr<const Module> module_;
  VariableSorts variables_;
  std::shared_ptr<const BuiltinTable> builtins_;
  RewriterOptions options_;
  PrintOptions print_options_;
  std::optional<TermParser> parser_;
  std::optional<Rewriter> rewriter_;
  std::optional<Printer> printer_;
};

}  // namespace lazuli
