#pragma once

#include "strategies/compiler/rule_compiler.h"

namespace lazuli {

// Emits the procedure that reduces a term of one symbol: its strategy, built-in and equations.
class ReductionCompiler {
 public:
  ReductionCompiler(ExpressionCompiler& expressions, SymbolId symbol);

  void compile();
  // Looks in the memo table, and else calls the Unmemoised procedure.
  void compile_memoised();

 private:
  // A literal or a term of an associative operator is one argument; other terms come in pieces.
  bool comes_whole() const { return traits_.theory == Theory::Data || traits_.is_rope(); }
  void settle_lazy_arguments();
  void reduce_arguments(const Strategy::Stage& stage);
  void apply_axioms();
  void leave_if_collapsed();
  void try_builtin(bool is_first_stage);
  void try_equations(bool is_last_stage);
  void conclude(const Row& row);
  void return_stuck();

  ExpressionCompiler& expressions_;
  Program& program_;
  Store& store_;
  Emitter& emitter_;
  SymbolId symbol_;
  const SymbolTraits& traits_;
  const Operator& operator_;
  std::vector<Operand> arguments_;
  Operand whole_;  // The term itself, where it is at hand.
  Operand newcomer_;
};

}  // namespace lazuli
