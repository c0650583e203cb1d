#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ocl/syntax/refusal.h"
#include "ocl/syntax/scanner.h"
#include "ocl/syntax/tree.h"

namespace lazuli::ocl {

// Parses from the start of a range. Each function stops before the first token that is not its own, and
// throws Refusal at an error.
class Parser {
 public:
  Parser(Span range, Dialect dialect) : scanner_(std::move(range), dialect), dialect_(dialect) {}

  SyntaxPtr expression();

  // In a library signature, any name may take arguments, as in `Same(T)`.
  SyntaxPtr type(bool in_signature = false);

  Declarator declarator();
  std::vector<std::string> path();
  Token name(std::string_view what);
  bool at_name(std::size_t ahead = 0);
  void expect(std::string_view word, std::string_view purpose = "");
  void expect_end();
  [[noreturn]] void unexpected(const std::string& expected);

  Scanner& scanner() { return scanner_; }

 private:
  using Node = std::shared_ptr<Syntax>;
  class Nesting;

  Node start(Syntax::Form form);
  Node finish(Node node);
  void close(std::string_view word, const Span& opening, std::string_view opener);

  int precedence_of(const Token& token) const;
  Node binary(int least);
  Node unary();
  Node postfix();
  Node feature(Node node);
  void arguments(Syntax& call);
  bool at_declarators();
  void declarators(Syntax& call);
  std::vector<SyntaxPtr> list(std::string_view closer, const Span& opening, std::string_view opener);

  Node primary();
  Node literal(Syntax::Form form);
  Node conditional();
  Node let();
  Node collection(const SyntaxPtr& declared);
  SyntaxPtr item(bool of_map);
  Node tuple();
  Declarator tuple_part();
  bool at_typed_part() const;
  Node type_node(bool in_signature);
  void multiplicity(Syntax& type);

  Scanner scanner_;
  Dialect dialect_;
  int nesting_ = 0;
};

// Counts the parser's own recursion.
class Parser::Nesting {
 public:
  explicit Nesting(Parser& parser);
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --parser_.nesting_; }

 private:
  Parser& parser_;
};

inline Span whole(const SourcePtr& file) {
  return {file, 0, static_cast<std::uint32_t>(file->text().size())};
}

// The range must hold one expression and nothing else.
SyntaxPtr parse_expression(const Span& range, Dialect dialect);

}  // namespace lazuli::ocl
