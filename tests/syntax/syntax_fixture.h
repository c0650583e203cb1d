#pragma once

#include <string>
#include <vector>

#include "engine/syntax/printer.h"
#include "engine/syntax/term_parser.h"

namespace lazuli::testing {

// A text and its tokens.
class Lexed {
 public:
  explicit Lexed(std::string text) : file_(std::make_shared<const SourceFile>("test", std::move(text))) {
    Lexer lexer(file_, diagnostics);
    for (Token token = lexer.next(); !token.text.empty(); token = lexer.next()) tokens_.push_back(token);
  }

  Phrase phrase() const { return {file_, tokens_}; }

  // Each message with its notes, a line each.
  std::string messages() {
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics.take()) {
      text += diagnostic.message + "\n";
      for (const std::string& note : diagnostic.notes) text += note + "\n";
    }
    return text;
  }

  Diagnostics diagnostics;

 private:
  SourcePtr file_;
  std::vector<Token> tokens_;
};

// `sorts` are those of the arguments and then of the result.
inline SymbolId declare(Signature& signature, std::string name, const std::vector<std::string>& sorts,
                        Attributes attributes = {}) {
  Declaration declaration;
  for (const std::string& sort : sorts)
    declaration.domain.push_back(signature.sorts().find(sort).value_or(no_sort));
  declaration.range = declaration.domain.back();
  declaration.domain.pop_back();
  return signature.declare(std::move(name), std::move(declaration), std::move(attributes));
}

inline std::string repeated(std::string_view text, std::size_t count) {
  std::string out;
  while (count-- > 0) out += text;
  return out;
}

}  // namespace lazuli::testing
