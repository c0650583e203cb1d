// Diagrams and statements.
#include "mola/syntax/parser.h"

namespace lazuli::mola::syntax {

using Kind = Statement::Kind;
using ocl::syntax_error;

namespace {

std::string mend_for(const ocl::Token& word, const ocl::Token& next) {
  if (word.is("break")) return "; `exit` leaves a loop";
  if (word.is("return")) return "; `end` leaves a diagram";
  if (word.is("create") || word.is("delete") || next.is(":") || next.is("."))
    return "; elements and links stand in `rule { ... }`, and references begin with `@`";
  if (next.is("(")) return "; write `call " + word.text + "(...)`";
  return ocl::suggestion(
      word.text, {"rule", "foreach", "while", "call", "var", "label", "goto", "continue", "exit", "end"});
}

}  // namespace

std::vector<Diagram> Parser::program() {
  std::vector<Diagram> diagrams;
  while (scanner_.peek().kind != ocl::Token::Kind::End) diagrams.push_back(diagram());
  return diagrams;
}

Diagram Parser::diagram() {
  Diagram read = {.name = {"main", here()}};
  read.is_main = scanner_.accept("main");
  read.is_external = !read.is_main && scanner_.accept("external");
  if (!read.is_external && !scanner_.accept("diagram") && !read.is_main)
    ocl_.unexpected("`main`, `diagram` or `external`");
  if (!read.is_main || ocl_.at_name()) read.name = name("a name");
  if (scanner_.accept("(") && !scanner_.accept(")")) {
    do {
      const bool is_in_out = !scanner_.accept("in") && (accept_keyword("inout") || accept_keyword("inOut"));
      read.parameters.push_back(declaration());
      read.parameters.back().is_in_out = is_in_out;
    } while (scanner_.accept(","));
    ocl_.expect(")", "or `,` after a parameter");
  }
  if (!read.is_external) {
    read.statements = block(&read);
  } else if (scanner_.accept(":")) {
    read.result = ocl_.type();
  }
  return read;
}

Declaration Parser::declaration() {
  Declaration declared = {.name = reference("the name of a variable or parameter")};
  if (at_becomes()) ocl_.unexpected("`:` and a type before the value");
  ocl_.expect(":", "and a type");
  declared.type = ocl_.type();
  return declared;
}

// Only a diagram's own block has an owner, and may declare variables.
std::vector<Statement> Parser::block(Diagram* owner) {
  const Span opening = open_brace("before the statements");
  std::vector<Statement> inner;
  std::vector<Statement>& statements = owner != nullptr ? owner->statements : inner;
  while (!accept_closing_brace(opening)) {
    if (!at_keyword("var")) {
      statements.push_back(statement());
    } else if (owner != nullptr) {
      variable(*owner);
    } else {
      syntax_error(here(), "a variable belongs to the whole diagram; declare it outside loops and branches");
    }
  }
  return std::move(statements);
}

void Parser::variable(Diagram& owner) {
  const Span span = scanner_.span_of(scanner_.take());
  const Name name = owner.variables.emplace_back(declaration()).name;
  if (!accept_becomes()) return;
  owner.statements.push_back({.span = span, .rule = {.span = span}});
  owner.statements.back().rule.assignments.push_back({name, std::nullopt, ocl_.expression()});
}

Statement Parser::statement() {
  Statement read = {.span = here(), .rule = {.span = here()}};
  const auto begins = [&](std::string_view word, Kind kind) {
    read.kind = kind;
    return accept_keyword(word);
  };
  rule_parts_ = 0;
  if (begins("rule", Kind::Rule)) {
    rule_parts(read.rule);
    branches(read, accept_keyword("then"));
  } else if (begins("if", Kind::Choice)) {
    read.rule.condition = condition();
    accept_keyword("then");
    branches(read, true);
  } else if (begins("foreach", Kind::Foreach) || begins("while", Kind::While)) {
    loop(read);
  } else if (begins("call", Kind::Call)) {
    read.call = call();
  } else if (begins("label", Kind::Label) || begins("goto", Kind::Goto)) {
    read.label = name("the name of a label");
  } else if (!begins("continue", Kind::Continue) && !begins("exit", Kind::Exit) &&
             !begins("end", Kind::End)) {
    text_assignment(read);
  }
  return read;
}

void Parser::branches(Statement& statement, bool has_body) {
  if (has_body) statement.body = block();
  const bool has_else = accept_keyword("else");
  if (has_body || has_else) statement.kind = Kind::Choice;
  if (!has_else) return;
  if (at_keyword("if")) {
    nest();
    statement.otherwise.push_back(this->statement());
    --nesting_;
  } else {
    statement.otherwise = block();
  }
}

void Parser::loop(Statement& statement) {
  Rule& head = statement.rule;
  if (statement.kind == Kind::Foreach) {
    statement.is_fixed = !accept_keyword("not");
    if (!accept_keyword("fixed") && !statement.is_fixed) ocl_.unexpected("`fixed` after `not`");
    const Name variable = name_or_reference("the loop variable");
    if (variable.is_reference)
      syntax_error(variable.span, "a loop variable is a new element; write it without `@`");
    element(head, Action::Match, variable);
    if (scanner_.peek().is(","))
      syntax_error(here(), "a loop has one loop variable; put a second loop inside");
  } else if (!scanner_.peek().is("{")) {
    head.condition = condition();
    accept_keyword("do");
    statement.body = block();
    return;
  }
  if (scanner_.peek().is("{")) rule_parts(head);
  if (accept_keyword("do")) statement.body = block();
}

void Parser::text_assignment(Statement& statement) {
  const ocl::Token first = scanner_.peek();
  if (first.is("{")) syntax_error(here(), "a block needs a keyword before it, such as a loop's `do`");
  if (ocl_.at_name() && !at_becomes(1))
    syntax_error(here(), "`" + first.text + "` begins no statement" + mend_for(first, scanner_.peek(1)));
  if (!first.is("@") && !ocl_.at_name()) ocl_.unexpected("a statement or `}`");
  Assignment assignment = {.target = reference("the name of a variable")};
  if (scanner_.accept(".")) assignment.attribute = feature_name("an attribute");
  if (scanner_.peek().is("->")) syntax_error(here(), "a link stands in `rule { ... }`");
  if (!accept_becomes()) ocl_.unexpected("`:=`");
  if (!assignment.attribute && scanner_.peek().is("call") && ocl_.at_name(1) && scanner_.peek(2).is("(")) {
    scanner_.take();
    statement.kind = Kind::Call;
    statement.call = call();
    statement.call.result = assignment.target;
    return;
  }
  assignment.value = ocl_.expression();
  statement.kind = Kind::Rule;
  statement.rule.assignments.push_back(std::move(assignment));
}

// In capitals, these words may be an enumeration's literals.
SyntaxPtr Parser::condition() {
  SyntaxPtr read = ocl_.expression();
  if (read->text == "NOT" && read->form == ocl::Syntax::Form::Feature && !read->source)
    syntax_error(read->focus, "in an expression, write `not` in small letters");
  if (at_keyword("AND") || at_keyword("OR")) syntax_error(here(), "write `and` and `or` in small letters");
  return read;
}

Call Parser::call() {
  Call read = {.callee = name("the name of a diagram")};
  ocl_.expect("(", "before the parameters");
  if (scanner_.accept(")")) return read;
  do {
    read.arguments.push_back(ocl_.expression());
  } while (scanner_.accept(","));
  ocl_.expect(")", "or `,` after a parameter");
  return read;
}

}  // namespace lazuli::mola::syntax
