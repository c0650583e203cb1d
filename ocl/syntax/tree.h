#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/source/source_file.h"

namespace lazuli::ocl {

enum class Dialect { Ocl24, Ocl11, Mola };

// From the value of `--dialect`.
inline Dialect dialect_named(std::string_view name) {
  return name == "1.1" ? Dialect::Ocl11 : name == "mola" ? Dialect::Mola : Dialect::Ocl24;
}

// Every pass over an expression recurses, so the parser refuses one that is deeper than this.
inline constexpr int max_nesting = 2000;

struct Syntax;
using SyntaxPtr = std::shared_ptr<const Syntax>;

// A variable of a `let` or an iterator, a parameter, or a part of a tuple.
struct Declarator {
  std::string name;
  Span span;
  SyntaxPtr type;               // May be null, like the value.
  SyntaxPtr value;              //
  bool is_co_iterator = false;  // It follows `with`, and belongs to the variable before it.
};

// An expression or a type, as written.
struct Syntax {
  enum class Form {
    Integer,     // The text of these four is the literal's.
    Real,        //
    String,      //
    Constant,    // true, false, null, invalid or *
    HashName,    // #text
    Feature,     // source.path@pre[qualifiers](variables; accumulator | operands), of which only the path is
                 // needed
    Operator,    // text, with one or two operands
    If,          // three operands
    Let,         // one variable and one operand
    Collection,  // text is the kind, which may be Map; the source is its full type, if that was given
    Range,       // two operands
    Binding,     // key with value
    Tuple,       // variables
    TypeCall,    // text(operands), as in Set(Integer)
    TupleType,   // variables
  };

  Form form = Form::Constant;
  Span span;
  Span focus;  // The name or operator, which errors and invalid values point at.
  std::string text;
  std::vector<std::string> path;  // Its last name is also the text.
  SyntaxPtr source;
  std::vector<SyntaxPtr> qualifiers;
  std::vector<SyntaxPtr> operands;
  std::vector<Declarator> variables;
  std::optional<Declarator> accumulator;
  int depth = 1;

  bool arrow = false;
  bool safe = false;  // `?.` or `?->`
  bool at_pre = false;
  bool called = false;         // It has an argument list.
  bool parenthesised = false;  //
  bool required = false;       // A type marked `[1]`.
};

}  // namespace lazuli::ocl
