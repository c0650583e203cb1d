// Operators, navigation and calls. Literals and types are in primaries.cpp.
#include "ocl/syntax/parser.h"

#include <algorithm>
#include <array>

#include "engine/source/typography.h"

namespace lazuli::ocl {
namespace {

using Form = Syntax::Form;
using Kind = Token::Kind;

struct Infix {
  std::string_view text;
  int precedence;
  int precedence_in_ocl11;
};

constexpr std::array<Infix, 20> infixes = {{
    {"implies", 1, 1}, {"implies2", 1, 1}, {"xor", 2, 1},  {"xor2", 2, 1}, {"or", 3, 1},
    {"or2", 3, 1},     {"and", 4, 1},      {"and2", 4, 1}, {"=", 5, 6},    {"<>", 5, 6},
    {"<", 6, 6},       {"<=", 6, 6},       {">", 6, 6},    {">=", 6, 6},   {"+", 7, 7},
    {"-", 7, 7},       {"*", 8, 8},        {"/", 8, 8},    {"div", 8, 8},  {"mod", 8, 8},
}};
constexpr int equality = 5;
constexpr int relational = 6;

bool is_reserved(std::string_view word) {
  constexpr std::array<std::string_view, 11> reserved = {"and",  "or",   "xor",   "not", "implies", "if",
                                                         "then", "else", "endif", "let", "in"};
  return std::ranges::find(reserved, word) != reserved.end();
}

// How OCL spells what other languages write like this.
std::string_view spelling_of(const Token& token) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> spellings = {{
      {"==", "`=`"},
      {"!=", "`<>`"},
      {"&&", "`and`"},
      {"||", "`or`"},
      {"!", "`not`"},
      {"%", "`a.mod(b)`"},
      {"\"", "strings in single quotes"},
  }};
  for (const auto& [foreign, own] : spellings) {
    if (token.is(foreign)) return own;
  }
  return "";
}

[[noreturn]] void too_deep(const Span& span) {
  syntax_error(span, "this expression is nested more than " + std::to_string(max_nesting) +
                         " deep; split it with `def:`, or use a collection");
}

}  // namespace

Parser::Nesting::Nesting(Parser& parser) : parser_(parser) {
  if (parser.nesting_ == max_nesting) too_deep(parser.scanner_.span_of(parser.scanner_.peek()));
  ++parser.nesting_;
}

void Parser::unexpected(const std::string& expected) {
  const Token& token = scanner_.peek();
  const Span span = scanner_.span_of(token);
  if (token.kind == Kind::Bad) syntax_error(span, token.text);
  std::string found = "`" + token.text + "`";
  if (token.kind == Kind::End) found = "the end of the text";
  if (token.kind == Kind::String) found = "a string";
  if (const std::string character = typeset_character_in(token.text);
      token.kind == Kind::Symbol && !character.empty())
    found += ", " + character;
  if (const std::string_view own = spelling_of(token); !own.empty()) found += "; OCL has " + std::string(own);
  syntax_error(span, "expected " + expected + ", but found " + found);
}

void Parser::expect(std::string_view word, std::string_view purpose) {
  if (scanner_.accept(word)) return;
  unexpected("`" + std::string(word) + "`" + (purpose.empty() ? "" : " ") + std::string(purpose));
}

void Parser::expect_end() {
  if (scanner_.peek().kind != Kind::End) unexpected("an operator or the end of the expression");
}

void Parser::close(std::string_view word, const Span& opening, std::string_view opener) {
  if (scanner_.accept(word)) return;
  const Position at = opening.file->position_of(opening.begin);
  expect(word, "for the `" + std::string(opener) + "` at " + std::to_string(at.line) + ":" +
                   std::to_string(at.column));
}

bool Parser::at_name(std::size_t ahead) {
  const Token& token = scanner_.peek(ahead);
  return token.kind == Kind::QuotedName || (token.kind == Kind::Word && !is_reserved(token.text));
}

Token Parser::name(std::string_view what) {
  if (!at_name()) unexpected(std::string(what));
  return scanner_.take();
}

// A keyword can be a feature's name, since the dot or `::` before it leaves no doubt.
std::vector<std::string> Parser::path() {
  std::vector<std::string> names;
  do {
    names.push_back(scanner_.peek().kind == Kind::Word ? scanner_.take().text : name("a name").text);
  } while (scanner_.accept("::"));
  return names;
}

Parser::Node Parser::start(Form form) {
  Node node = std::make_shared<Syntax>();
  node->form = form;
  node->span = node->focus = scanner_.span_of(scanner_.peek());
  return node;
}

Parser::Node Parser::finish(Node node) {
  const auto cover = [&](const SyntaxPtr& part) {
    if (!part) return;
    node->depth = std::max(node->depth, part->depth + 1);
    node->span.begin = std::min(node->span.begin, part->span.begin);
  };
  cover(node->source);
  std::ranges::for_each(node->operands, cover);
  std::ranges::for_each(node->qualifiers, cover);
  for (const Declarator& variable : node->variables) {
    cover(variable.type);
    cover(variable.value);
    // Several iterator variables become nested loops, and a tuple's parts a list.
    node->depth += node->variables.size() > 1 ? 1 : 0;
  }
  if (node->accumulator) cover(node->accumulator->value);
  node->span.end = scanner_.position();
  if (node->depth > max_nesting) too_deep(node->focus);
  return node;
}

SyntaxPtr Parser::expression() { return binary(1); }

int Parser::precedence_of(const Token& token) const {
  for (const Infix& infix : infixes) {
    if (token.is(infix.text))
      return dialect_ == Dialect::Ocl11 ? infix.precedence_in_ocl11 : infix.precedence;
  }
  return 0;
}

Parser::Node Parser::binary(int least) {
  Node left = unary();
  for (int precedence = 0; (precedence = precedence_of(scanner_.peek())) >= least;) {
    Node node = start(Form::Operator);
    node->text = scanner_.take().text;
    const Nesting nesting(*this);
    node->operands = {left, binary(precedence + 1)};
    left = finish(node);
    if (dialect_ == Dialect::Ocl11 && precedence == relational &&
        precedence_of(scanner_.peek()) == relational) {
      syntax_error(scanner_.span_of(scanner_.peek()), "OCL 1.1 does not chain comparisons; add parentheses");
    }
  }
  return left;
}

Parser::Node Parser::unary() {
  const Nesting nesting(*this);
  const Token& token = scanner_.peek();
  if (!token.is("-") && !token.is("not") && !token.is("not2") && !token.is("+")) return postfix();
  Node node = start(Form::Operator);
  node->text = scanner_.take().text;
  // MOLA's `not` takes a whole relation.
  node->operands = {dialect_ == Dialect::Mola && node->text == "not" ? binary(equality) : unary()};
  return finish(node);
}

Parser::Node Parser::postfix() {
  Node source = primary();
  for (;;) {
    const Token& token = scanner_.peek();
    const bool arrow = token.is("->") || token.is("?->");
    const bool safe = token.is("?.") || token.is("?->");
    if (!arrow && !safe && !token.is(".")) return source;
    scanner_.take();
    Node node = start(Form::Feature);
    node->source = source;
    node->arrow = arrow;
    node->safe = safe;
    source = feature(node);
  }
}

Parser::Node Parser::feature(Node node) {
  node->path = path();
  node->text = node->path.back();
  node->focus.end = scanner_.position();
  const auto accept_pre = [&] {
    // In MOLA, a reference may begin the next statement.
    if (dialect_ == Dialect::Mola && scanner_.peek().begin != scanner_.position()) return;
    if (!scanner_.accept("@")) return;
    expect("pre", "after `@`");
    node->at_pre = true;
  };
  accept_pre();
  while (scanner_.peek().is("[")) {
    for (SyntaxPtr& qualifier : list("]", scanner_.span_of(scanner_.take()), "[")) {
      node->qualifiers.push_back(std::move(qualifier));
    }
    accept_pre();
  }
  if (scanner_.peek().is("(")) arguments(*node);
  return finish(node);
}

std::vector<SyntaxPtr> Parser::list(std::string_view closer, const Span& opening, std::string_view opener) {
  std::vector<SyntaxPtr> items;
  if (scanner_.accept(closer)) return items;
  do {
    items.push_back(expression());
  } while (scanner_.accept(","));
  close(closer, opening, opener);
  return items;
}

void Parser::arguments(Syntax& call) {
  call.called = true;
  const Span opening = scanner_.span_of(scanner_.take());
  if (!at_declarators() && !(call.text == "iterate" && call.arrow)) {
    call.operands = list(")", opening, "(");
    return;
  }
  declarators(call);
  call.operands = {expression()};
  close(")", opening, "(");
}

// Looks past a run of names and commas, for what only a declaration can have.
bool Parser::at_declarators() {
  for (std::size_t ahead = 0; at_name(ahead); ahead += 2) {
    const Token& next = scanner_.peek(ahead + 1);
    if (next.is("|") || next.is(":") || next.is(";")) return true;
    if (at_name(ahead + 1) && precedence_of(next) == 0) return !scanner_.peek(ahead).is("not2");
    if (!next.is(",") && !next.is("::")) return false;
  }
  return false;
}

void Parser::declarators(Syntax& call) {
  // OCL 1.1 also writes `Person p, q`.
  SyntaxPtr leading_type;
  if (scanner_.peek(1).is("::") || (at_name(1) && !scanner_.peek(1).is("with"))) leading_type = type();
  do {
    call.variables.push_back(declarator());
    if (!call.variables.back().type) call.variables.back().type = leading_type;
    if (scanner_.accept("with")) {
      call.variables.push_back(declarator());
      call.variables.back().is_co_iterator = true;
    }
  } while (scanner_.accept(","));
  if (scanner_.accept(";")) {
    call.accumulator = declarator();
  } else if (call.variables.size() == 1 && call.variables[0].value) {
    call.accumulator = call.variables[0];
    call.variables.clear();
  }
  for (const Declarator& variable : call.variables) {
    if (variable.value) syntax_error(variable.span, "only an accumulator has a value; put `;` before it");
  }
  if (call.accumulator && !call.accumulator->value) unexpected("`=` and the accumulator's first value");
  expect("|", "before the iterator's body");
}

Declarator Parser::declarator() {
  const Token token = name("a name");
  Declarator declared{.name = token.text, .span = scanner_.span_of(token)};
  if (scanner_.accept(":")) declared.type = type();
  if (scanner_.accept("=")) declared.value = expression();
  return declared;
}

SyntaxPtr parse_expression(const Span& range, Dialect dialect) {
  Parser parser(range, dialect);
  SyntaxPtr expression = parser.expression();
  parser.expect_end();
  return expression;
}

}  // namespace lazuli::ocl
