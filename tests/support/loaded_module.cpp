#include "tests/support/loaded_module.h"

#include <stdexcept>

#include "engine/modules/library.h"

namespace lazuli::testing {
namespace {

void throw_errors(Diagnostics& diagnostics) {
  if (diagnostics.error_count() == 0) return;
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics.take()) text += render(diagnostic);
  throw std::runtime_error(text);
}

std::shared_ptr<const Module> last_module_of(const std::string& text) {
  Library library;
  Diagnostics diagnostics;
  const auto names = library.define_all(std::make_shared<SourceFile>("test.maude", text), diagnostics);
  throw_errors(diagnostics);
  auto module = library.flatten(names.at(names.size() - 1), diagnostics);
  throw_errors(diagnostics);
  return module;
}

}  // namespace

LoadedModule::LoadedModule(const std::string& text)
    : module_(last_module_of(text)), parser_(module_->signature, {}), printer_(module_->signature) {}

SymbolId LoadedModule::symbol(const std::string& name) const {
  return module_->signature.symbols_named(name).at(0);
}

Expression LoadedModule::parse(const std::string& term) {
  const auto file = std::make_shared<SourceFile>("term", term);
  Diagnostics diagnostics;
  Lexer lexer(file, diagnostics);
  std::vector<Token> tokens;
  for (Token token = lexer.next(); !token.text.empty(); token = lexer.next()) tokens.push_back(token);
  std::optional<Expression> expression = parser_.parse_term({file, tokens}, diagnostics);
  throw_errors(diagnostics);
  return std::move(expression).value();
}

std::unique_ptr<Rewriter> LoadedModule::rewriter(const RewriterOptions& options) const {
  return std::make_unique<Rewriter>(module_, std::make_shared<BuiltinTable>(standard_builtins()), options);
}

std::string LoadedModule::describe(Store& store, Term term) {
  return module_->signature.sorts().name(store.sort_of(term)) + ": " + printer_.to_string(store, term);
}

std::string LoadedModule::reduce(Rewriter& rewriter, const std::string& term) {
  rewriter.restart();
  return describe(rewriter.store(), rewriter.reduce(rewriter.store().build(parse(term))));
}

}  // namespace lazuli::testing
