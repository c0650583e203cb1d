#pragma once

#include "strategies/compiler/expression_compiler.h"

namespace lazuli {

// Inline code for `if`, `==`, the Boolean connectives and arithmetic on small integers. Whatever it does not
// cover, such as an overflow or a stuck argument, takes a cold path to the operator's own procedure.
class PrimitiveCompiler {
 public:
  using Outcomes = ExpressionCompiler::Outcomes;

  explicit PrimitiveCompiler(ExpressionCompiler& expressions)
      : expressions_(expressions),
        program_(expressions.program()),
        store_(program_.store()),
        emitter_(expressions.emitter()) {}

  // As ExpressionCompiler::apply, for any operator.
  Operand apply(SymbolId symbol, std::vector<Operand> arguments, bool is_tail);

  // The value of `==`, `=/=` or a sort test, which never get stuck.
  Operand compute_test(SymbolId symbol, std::span<const Operand> arguments);

  // Reduces an `if`, and only the arm that it takes.
  Operand choose(Term term, bool is_tail);

  void decide(Term term, const Outcomes& outcomes);
  void decide_value(Operand value, const Outcomes& outcomes);

 private:
  Primitive inline_primitive(SymbolId symbol);
  // Falls through if the test holds.
  void test(SymbolId symbol, std::span<const Operand> arguments, Label if_false, Label slow);
  void test_into(Join& join, SymbolId symbol, std::span<const Operand> arguments, Label slow);
  void connect(Primitive connective, std::span<const Operand> arguments, Label if_false, Label slow);
  Operand calculate(Primitive primitive, std::span<const Operand> arguments, Label slow);
  Operand arithmetic(Opcode opcode, Operand left, Operand right, Label slow);
  Operand select(Operand left, Operand right, Operand if_less, Operand otherwise);

  ExpressionCompiler& expressions_;
  Program& program_;
  Store& store_;
  Emitter& emitter_;
};

}  // namespace lazuli
