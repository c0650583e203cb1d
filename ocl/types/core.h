#pragma once

// A checked expression. It is nearly a term of the library already: what remains is to turn its binders,
// `let` and the iterators' bodies, into equations.

#include <memory>
#include <string>
#include <vector>

#include "ocl/types/operation.h"

namespace lazuli::ocl {

// Whether reading all of a value ends.
enum class Extent { Finite, Unknown, Infinite };

struct Variable {
  std::string name;
  TypePtr type;
  Extent extent = Extent::Unknown;
  bool is_accumulator = false;  // A loop grows it.
};

using VariablePtr = std::shared_ptr<Variable>;

struct Core;
using CorePtr = std::shared_ptr<Core>;

struct Core {
  enum class Form {
    Literal,   // Maude's: the symbol and the text
    Place,     // the span
    Variable,  //
    Apply,     // the symbol on the children; `operation` is set when the user called it
    Items,     // a stream of the children, each an element or a `range`
    Let,       // the variable is the first child within the second
    Body,      // the symbol is `apply` or `step`, the children its patterns and last the expression
  };

  Form form = Form::Apply;
  SymbolId symbol = no_symbol;
  std::string text;  // For a Body, the iterator's name, unless the user did not write one.
  std::vector<CorePtr> children;
  VariablePtr variable;
  OperationPtr operation;
  TypePtr type;  // Null for what is no OCL value, such as a kind or a stream.
  Extent extent = Extent::Finite;
  Span span;
  bool eager = false;  // A Let that evaluates its variable first.
  Span written;        // The name, operator or literal that a trace points at.
};

// Makes Core from the names of the library's operators.
class Builder {
 public:
  // The signature must outlive the builder.
  explicit Builder(const Signature& signature) : signature_(signature) {}

  const Signature& signature() const { return signature_; }

  // Throws Refusal when the library has been edited and lacks the operator.
  SymbolId symbol(std::string_view name, std::size_t arity) const;

  // Its extent is finite when all of its children's are.
  CorePtr apply(std::string_view name, std::vector<CorePtr> children = {}, TypePtr type = nullptr) const;

  // The same for an operator that may fail, with the place that its invalid gets.
  CorePtr apply_at(const Span& span, std::string_view name, std::vector<CorePtr> children,
                   TypePtr type) const;

  CorePtr call(const Span& span, OperationPtr operation, std::vector<CorePtr> children, TypePtr type) const;
  CorePtr required(const Span& span, CorePtr value) const;
  CorePtr string(const std::string& text) const;
  CorePtr kind(Type::Kind kind) const;
  CorePtr type_value(const TypePtr& type) const;
  CorePtr parts(const std::vector<std::string>& names, const std::vector<CorePtr>& values) const;

  static CorePtr literal(SymbolId symbol, std::string text, TypePtr type = nullptr);
  static CorePtr place(const Span& span);
  static CorePtr use(const VariablePtr& variable);
  static CorePtr let(const VariablePtr& variable, CorePtr value, CorePtr body);

 private:
  const Signature& signature_;
};

// Finite for a type that cannot hold a collection.
VariablePtr make_variable(std::string name, TypePtr type, Extent extent = Extent::Unknown);

// The extent of something inside a value, such as an element.
inline Extent inner_extent(Extent outer) { return outer == Extent::Finite ? outer : Extent::Unknown; }

}  // namespace lazuli::ocl
