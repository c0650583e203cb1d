#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/functional/function_ref.h>

#include <deque>
#include <optional>
#include <vector>

#include "engine/store/store.h"
#include "strategies/compiler/bytecode.h"

namespace lazuli {

// What is sure of the term in a register.
struct Facts {
  SortSet sorts;
  bool is_normal = false;
  bool is_small = false;
};

// What is sure at a point of the code, on every path to it.
struct Knowledge {
  std::vector<Facts> registers;  // Higher registers are free.
  // Where terms are to be found; the keys have placeholders for registers (see ExpressionCompiler).
  absl::flat_hash_map<Term, Operand> normal_forms;
  absl::flat_hash_map<Term, Operand> as_written;

  void meet(const Knowledge& other);
};

using Label = int;

// Collects the instructions of one procedure, and tracks the Knowledge along them. What is emitted where
// no path leads is dropped.
class Emitter {
 public:
  Emitter(Store& store, ProcedureId id, SymbolId owner);

  ProcedureId id() const { return procedure_.id; }

  Operand add_argument(Facts facts);
  Operand new_register(Facts facts = {});
  Facts facts_of(Operand operand) const;
  Facts& facts(Operand in_register) { return knowledge_.registers[in_register.number()]; }
  Knowledge& knowledge() { return knowledge_; }

  Label new_label();
  // Jumps to a label come before it is placed, but for those that go back to retry a match.
  void place(Label label);
  bool is_reachable() const { return is_reachable_; }
  bool is_cold() const { return block_ != 0; }
  std::size_t size() const { return size_; }

  // Emits a rare path after all the others. It starts at `label` and must end by jumping or returning.
  void cold(Label label, absl::FunctionRef<void()> emit_path);

  void emit(Instruction instruction);
  // Gives the instruction a new register as its target.
  Operand emit_value(Instruction instruction, Facts facts);

  void assign(Operand target, Operand value);
  Operand in_register(Operand operand);
  void jump(Label label) { emit({.opcode = Opcode::Jump, .jump = label}); }
  void branch(Opcode opcode, Operand a, Operand b, Label label) {
    emit({.opcode = opcode, .jump = label, .a = a, .b = b});
  }
  void switch_on(Operand term, std::vector<Case> cases, Label otherwise);
  // These fall through if the term passes, and then know that of it.
  void expect_symbol(Operand term, SymbolId symbol, Label otherwise);
  void expect_sort(Operand term, SortId sort, Label otherwise);
  void expect_small(Operand term, Label otherwise);
  void expect_flag(Operand term, std::uint8_t flag, Label otherwise);
  void expect_equal(Operand left, Operand right, Label otherwise);

  Operand serve(Service service, std::vector<Operand> operands, Facts result, Label on_failure = no_jump);
  void return_value(Operand value) { emit({.opcode = Opcode::Return, .a = value}); }

  Procedure finish(bool optimises);

 private:
  struct LabelState {
    std::optional<Knowledge> arriving;
    bool is_placed = false;
  };

  void arrive_at(Label label);

  Store& store_;
  Procedure procedure_;
  Knowledge knowledge_;
  bool is_reachable_ = true;
  std::deque<std::vector<Instruction>> blocks_;
  std::size_t block_ = 0;
  std::size_t size_ = 0;
  std::vector<LabelState> labels_;
};

// Where the branches of an expression meet. In tail position they return instead.
class Join {
 public:
  Join(Emitter& emitter, bool is_tail)
      : emitter_(emitter), is_tail_(is_tail), result_(emitter.new_register()), label_(emitter.new_label()) {}

  void arrive(Operand value);
  Operand close();

 private:
  Emitter& emitter_;
  bool is_tail_;
  Operand result_;
  Label label_;
  int arrivals_ = 0;
  Operand last_value_;
};

}  // namespace lazuli
