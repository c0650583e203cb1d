#pragma once

// A MOLA program as written. docs/mola.md has the grammar.

#include <optional>
#include <string>
#include <vector>

#include "ocl/syntax/tree.h"

namespace lazuli::mola::syntax {

using ocl::SyntaxPtr;

// Every pass over statements and regions recurses, and a pattern's search nests as deep as it has parts.
inline constexpr int max_nesting = 200;
inline constexpr int max_rule_parts = 500;

struct Name {
  std::string text;  // Without the `@`.
  Span span;
  bool is_reference = false;

  std::string quoted() const { return (is_reference ? "`@" : "`") + text + "`"; }
};

enum class Action { Match, Not, Create, Delete };
enum class Order { None, Forward, Reverse };

struct Element {
  Action action = Action::Match;
  Name name;
  SyntaxPtr type;  // A reference needs none.
  SyntaxPtr constraint;
  bool is_start = false;
};

struct Link {
  Action action = Action::Match;
  Name from;
  Name role;
  Name to;
  std::optional<Name> back_role;
  Order order = Order::None;
  bool is_check = false;
  Span span;
};

struct After {
  Name later;
  Name earlier;
};

struct Assignment {
  Name target;
  std::optional<Name> attribute;  // Without one, the target is a variable.
  SyntaxPtr value;
};

// Also a NOT region, and a text statement, which has just a condition or an assignment.
struct Rule {
  Span span;
  SyntaxPtr condition;
  std::vector<Element> elements;  // In a foreach loop's head, the loop variable is the first.
  std::vector<Link> links;
  std::vector<Rule> regions;
  std::vector<After> afters;
  std::vector<Assignment> assignments;
};

struct Call {
  Name callee;
  std::vector<SyntaxPtr> arguments;
  std::optional<Name> result;
};

struct Statement {
  enum class Kind {
    Rule,     // The statements after it are its unmarked flow.
    Choice,   // A rule whose two flows merge after it.
    Foreach,  //
    While,    //
    Call,     //
    Label,    //
    Goto,     //
    Continue,
    Exit,
    End,
  };

  Kind kind = Kind::Rule;
  Span span;  // Its first word.
  Rule rule;
  Call call;
  Name label;
  bool is_fixed = true;
  std::vector<Statement> body;
  std::vector<Statement> otherwise;
};

struct Declaration {
  Name name;
  SyntaxPtr type;
  bool is_in_out = false;
};

// Also an external procedure, which has no variables or statements, and may have a result.
struct Diagram {
  Name name;
  bool is_main = false;
  bool is_external = false;
  std::vector<Declaration> parameters;
  SyntaxPtr result;
  std::vector<Declaration> variables;
  std::vector<Statement> statements;
};

}  // namespace lazuli::mola::syntax
