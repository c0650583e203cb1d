// The parser's literals, `if`, `let` and types.
#include <algorithm>
#include <array>

#include "ocl/syntax/parser.h"

namespace lazuli::ocl {
namespace {

using Form = Syntax::Form;
using Kind = Token::Kind;

bool is_container(const Token& token) {
  return token.is("Set") || token.is("Bag") || token.is("Sequence") || token.is("OrderedSet") ||
         token.is("Collection") || token.is("Map");
}

bool is_tuple(const Token& token) { return token.is("Tuple") || token.is("TupleType"); }

bool is_constant(const Token& token) {
  return token.is("true") || token.is("false") || token.is("null") || token.is("invalid") || token.is("*");
}

// Whether the next clause begins here, although a feature too may be called `context` or `inv`.
bool starts_declaration(Scanner& scanner) {
  if (!scanner.peek().is("context") && !scanner.peek().is("inv")) return false;
  const Token& second = scanner.peek(1);
  if (second.kind != Kind::Word) return scanner.peek().is("inv") && second.is(":");
  constexpr std::array may_follow_a_name = {
      "inv",        "def",   "pre", "post", "body",    "derive", "init", "static",  "context",
      "endpackage", "and",   "or",  "xor",  "implies", "div",    "mod",  "then",    "else",
      "elseif",     "endif", "in",  "with", "and2",    "or2",    "xor2", "implies2"};
  return std::ranges::none_of(may_follow_a_name, [&](const char* word) { return second.is(word); });
}

}  // namespace

Parser::Node Parser::primary() {
  const Token& token = scanner_.peek();
  if (token.kind == Kind::Integer) return literal(Form::Integer);
  if (token.kind == Kind::Real) return literal(Form::Real);
  if (token.kind == Kind::String) return literal(Form::String);
  if (token.is("null") && scanner_.peek(1).is("(")) {
    // USE's other spelling of `oclUndefined(T)`.
    Node node = feature(start(Form::Feature));
    node->path = {node->text = "oclUndefined"};
    return node;
  }
  if (is_constant(token)) return literal(Form::Constant);
  if (token.is("NULL") && dialect_ == Dialect::Mola) {
    Node node = literal(Form::Constant);
    node->text = "null";
    return node;
  }
  if (token.is("if")) return conditional();
  if (token.is("let")) return let();
  if (token.is("#")) {
    Node node = start(Form::HashName);
    scanner_.take();
    node->text = name("the name of an enumeration's literal").text;
    return finish(node);
  }
  if (token.is("@") && at_name(1)) {
    // In USE, the object of this name, even where a variable has it too.
    Node node = start(Form::Feature);
    scanner_.take();
    node->path = {node->text = "@" + scanner_.take().text};
    node->focus.end = scanner_.position();
    return finish(node);
  }
  if (token.is("(")) {
    const Span opening = scanner_.span_of(scanner_.take());
    Node node = binary(1);
    close(")", opening, "(");
    node->parenthesised = true;
    node->span = scanner_.span_from(opening.begin);
    return node;
  }
  if (!at_name() || starts_declaration(scanner_)) unexpected("an expression");
  if (scanner_.peek(1).is("{") && is_container(token)) return collection(nullptr);
  if (scanner_.peek(1).is("{") && token.is("Tuple")) return tuple();
  if (scanner_.peek(1).is("(") && (is_container(token) || is_tuple(token))) {
    Node declared = type_node(false);
    return declared->form == Form::TypeCall && scanner_.peek().is("{") ? collection(declared) : declared;
  }
  return feature(start(Form::Feature));
}

Parser::Node Parser::literal(Form form) {
  Node node = start(form);
  node->text = scanner_.take().text;
  while (form == Form::String && dialect_ != Dialect::Mola && scanner_.peek().kind == Kind::String)
    node->text += scanner_.take().text;
  return finish(node);
}

Parser::Node Parser::conditional() {
  const Nesting nesting(*this);
  Node node = start(Form::If);
  scanner_.take();
  node->operands.push_back(expression());
  close("then", node->focus, "if");
  node->operands.push_back(expression());
  if (scanner_.peek().is("elseif")) {
    node->operands.push_back(conditional());
    return finish(node);
  }
  close("else", node->focus, "if");
  node->operands.push_back(expression());
  close("endif", node->focus, "if");
  return finish(node);
}

// Starts at `let`, or at the comma before a further variable.
Parser::Node Parser::let() {
  const Nesting nesting(*this);
  Node node = start(Form::Let);
  scanner_.take();
  node->variables.push_back(declarator());
  if (!node->variables[0].value) unexpected("`=` and the variable's value");
  if (scanner_.peek().is(",")) {
    node->operands.push_back(let());
  } else {
    close("in", node->focus, "let");
    node->operands.push_back(expression());
  }
  return finish(node);
}

Parser::Node Parser::collection(const SyntaxPtr& declared) {
  Node node = start(Form::Collection);
  node->source = declared;
  node->text = declared ? declared->text : scanner_.take().text;
  const Span opening = scanner_.span_of(scanner_.take());
  if (!scanner_.peek().is("}")) {
    do {
      node->operands.push_back(item(node->text == "Map"));
    } while (scanner_.accept(","));
  }
  close("}", opening, "{");
  return finish(node);
}

SyntaxPtr Parser::item(bool of_map) {
  SyntaxPtr first = expression();
  if (!of_map && !scanner_.peek().is("..")) return first;
  Node node = start(of_map ? Form::Binding : Form::Range);
  expect(of_map ? "with" : "..", "between a key and its value");
  node->operands = {first, expression()};
  return finish(node);
}

Parser::Node Parser::tuple() {
  Node node = start(Form::Tuple);
  scanner_.take();
  const Span opening = scanner_.span_of(scanner_.take());
  do {
    node->variables.push_back(tuple_part());
  } while (scanner_.accept(","));
  close("}", opening, "{");
  return finish(node);
}

bool Parser::at_typed_part() const {
  Parser ahead = *this;
  ahead.scanner_.take();
  ahead.scanner_.take();
  try {
    ahead.type();
  } catch (const Refusal&) {
    return false;
  }
  return ahead.scanner_.peek().is("=");
}

// USE also writes `name : value`.
Declarator Parser::tuple_part() {
  if (at_name() && scanner_.peek(1).is(":") && !at_typed_part()) {
    const Token name = scanner_.take();
    scanner_.take();
    return {.name = name.text, .span = scanner_.span_of(name), .value = expression()};
  }
  Declarator part = declarator();
  if (!part.value) unexpected("`=` and the part's value");
  return part;
}

SyntaxPtr Parser::type(bool in_signature) {
  Node node = type_node(in_signature);
  multiplicity(*node);
  return node;
}

Parser::Node Parser::type_node(bool in_signature) {
  const Nesting nesting(*this);
  if (!at_name()) unexpected("a type");
  const Token& token = scanner_.peek();
  if (!scanner_.peek(1).is("(") || !(in_signature || is_container(token) || is_tuple(token))) {
    Node node = start(Form::Feature);
    node->path = in_signature ? std::vector{scanner_.take().text} : path();
    node->text = node->path.back();
    node->focus.end = scanner_.position();
    return finish(node);
  }
  Node node = start(is_tuple(token) ? Form::TupleType : Form::TypeCall);
  node->text = scanner_.take().text;
  const Span opening = scanner_.span_of(scanner_.take());
  do {
    if (node->form == Form::TypeCall) {
      node->operands.push_back(type(in_signature));
      continue;
    }
    const Token part = name("the name of a part");
    expect(":", "before the part's type");
    node->variables.push_back(
        {.name = part.text, .span = scanner_.span_of(part), .type = type(in_signature)});
  } while (scanner_.accept(","));
  close(")", opening, "(");
  return finish(node);
}

// Eclipse writes `String[1]`, `String[?]` and `Set(String[*|1])`. They change no value.
void Parser::multiplicity(Syntax& type) {
  if (!scanner_.peek().is("[")) return;
  const Span opening = scanner_.span_of(scanner_.take());
  type.required = scanner_.peek().text == "1" && scanner_.peek(1).is("]");
  const auto is_part = [](const Token& token) {
    return token.kind == Kind::Integer || token.is("?") || token.is("*") || token.is("+") || token.is("..") ||
           token.is("|");
  };
  while (is_part(scanner_.peek())) scanner_.take();
  close("]", opening, "[");
}

}  // namespace lazuli::ocl
