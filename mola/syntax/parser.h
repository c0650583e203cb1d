#pragma once

#include <string_view>
#include <vector>

#include "mola/syntax/tree.h"
#include "ocl/syntax/parser.h"

namespace lazuli::mola::syntax {

// Throws Refusal at the first error. The OCL parser reads the expressions and types.
class Parser {
 public:
  explicit Parser(const SourcePtr& file)
      : ocl_(ocl::whole(file), ocl::Dialect::Mola), scanner_(ocl_.scanner()) {}

  std::vector<Diagram> program();

 private:
  // parser.cpp
  Diagram diagram();
  Declaration declaration();
  std::vector<Statement> block(Diagram* owner = nullptr);
  void variable(Diagram& owner);
  Statement statement();
  void branches(Statement& statement, bool has_body);
  void loop(Statement& statement);
  void text_assignment(Statement& statement);
  SyntaxPtr condition();
  Call call();

  // rule_parser.cpp
  void rule_parts(Rule& rule);
  void rule_part(Rule& rule);
  Action action();
  void element(Rule& rule, Action action, const Name& name);
  SyntaxPtr class_name();
  Link link(Action action, const Name& from, const Name& role);
  std::vector<Name> annotations();

  // tokens.cpp
  Name name(std::string_view what);
  Name feature_name(std::string_view what);
  Name reference(std::string_view what);
  Name name_or_reference(std::string_view what);
  bool at_keyword(std::string_view word);
  bool accept_keyword(std::string_view word);
  bool at_becomes(std::size_t ahead = 0);
  bool accept_becomes();
  Span open_brace(std::string_view purpose);
  bool accept_closing_brace(const Span& opening);
  void nest();
  Span here() { return scanner_.span_of(scanner_.peek()); }

  ocl::Parser ocl_;
  ocl::Scanner& scanner_;
  int nesting_ = 0;
  int rule_parts_ = 0;
};

}  // namespace lazuli::mola::syntax
