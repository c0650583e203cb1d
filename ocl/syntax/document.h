#pragma once

#include <string>
#include <vector>

#include "engine/source/diagnostic.h"
#include "ocl/syntax/tree.h"

namespace lazuli::ocl {

// `import 'uri'`, `import alias : 'uri'`, `include` or `library`.
struct Import {
  std::string alias;
  std::string target;
  Span span;
};

// One `inv`, `def`, `derive`, `init`, `body`, `pre` or `post`.
struct Clause {
  enum class Kind { Invariant, Definition, Derivation, Initial, Body, Precondition, Postcondition };

  Kind kind = Kind::Invariant;
  Span span;          // Of the keyword.
  std::string label;  // May be empty.
  SyntaxPtr message;  // Eclipse's `inv name(message) :`; may be null.
  SyntaxPtr expression;

  // What a definition defines.
  Declarator feature;
  std::vector<Declarator> parameters;
  bool is_operation = false;
  bool is_static = false;
};

// `context c : Type`, `context Type::property : Type` or `context Type::operation(parameters) : Type`.
struct Context {
  enum class Kind { Type, Property, Operation };

  Kind kind = Kind::Type;
  std::vector<std::string> package;
  std::vector<Declarator> variables;  // Further names for `self`.
  SyntaxPtr type;
  Declarator feature;
  std::vector<Declarator> parameters;
  std::vector<Clause> clauses;
};

// A Complete OCL file.
struct Document {
  std::vector<Import> imports;
  std::vector<Context> contexts;
};

// Reports each bad clause or context, leaves it out, and goes on with the next.
Document parse_document(const SourcePtr& file, Dialect dialect, Diagnostics& diagnostics);

}  // namespace lazuli::ocl
