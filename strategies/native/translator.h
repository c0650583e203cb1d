#pragma once

#include <deque>
#include <functional>
#include <optional>

#include "strategies/compiler/program.h"
#include "strategies/native/frame_state.h"

namespace lazuli::native {

// What the code of all procedures shares.
struct Linkage {
  std::vector<const void*> entries;  // The code of each procedure, or the stub that compiles it.
  const void* compile_stub = nullptr;
  std::vector<FrameLayout> layouts;
  std::deque<std::vector<std::uint8_t>> sort_tables;
};

// Emits the x86-64 code of one procedure.
class Translator {
 public:
  Translator(x86::Assembler& assembler, Linkage& linkage, Store& store, const Procedure& procedure);

  void translate();

 private:
  using Condition = x86::CondCode;

  // An instruction that is jumped to.
  struct Landing {
    asmjit::Label label;
    std::optional<FrameState> state;
    bool is_emitted = false;
  };

  // Control and calls, in translator.cpp.
  void emit_run(std::size_t index);
  void emit(const Instruction& instruction, const Instruction* next);
  asmjit::Label label_for(int index);
  void jump_if(Condition condition, int index) { assembler_.j(condition, label_for(index)); }
  void jump(int index);
  // Emits a rare path after all the others, in the present state. Returns where it starts.
  asmjit::Label later(std::function<void()> emit_path);
  void record_layout(std::span<const Register> saved, int pushed);
  void request(Request what, const Instruction* instruction);
  void keeping_registers(std::span<const Register> saved, const std::function<void()>& emit_call);
  void transfer(ProcedureId id, bool is_tail);
  void transfer_by_symbol(Role role, bool is_tail);
  void emit_call(const Instruction& instruction);
  void emit_demand(const Instruction& instruction, const Instruction& next);
  void emit_return(const Instruction& instruction);
  void emit_serve(const Instruction& instruction, const Instruction& next);
  void emit_count(const Instruction& instruction);
  x86::Gp define(const Instruction& instruction, const Instruction& next, const x86::Gp& like = x86::rax);

  // Nodes, in translate_nodes.cpp.
  bool may_be_immediate(const SortSet& possible) const;
  void load_sort(const x86::Gp& term, const SortSet& possible);
  void emit_build(const Instruction& instruction, const Instruction& next);
  void emit_update(const Instruction& instruction, const Instruction& next);
  bool emit_switch(const Instruction& instruction);
  void emit_cases(std::span<const Case> cases, int otherwise);
  void emit_sort_test(const Instruction& instruction);
  void emit_immediate_sort_test(const Instruction& instruction, const x86::Gp& term,
                                const asmjit::Label& passed);
  void emit_node_sort_test(const Instruction& instruction, const x86::Gp& term);
  void emit_equality(const Instruction& instruction);

  // Words and small integers, in translate_integers.cpp.
  void emit_comparison(const Instruction& instruction, Condition jumps);
  void emit_arithmetic(const Instruction& instruction, const Instruction& next);
  void emit_division_by_constant(const Instruction& instruction, std::int64_t divisor);
  void emit_division(const Instruction& instruction);

  x86::Assembler& assembler_;
  Linkage& linkage_;
  Store& store_;
  const DataSyntax& data_;
  const Procedure& procedure_;
  FrameState state_;
  asmjit::Label entry_;
  asmjit::Label body_;  // Past the check of the stack.
  std::vector<std::optional<Landing>> landings_;
  std::deque<std::function<void()>> rare_paths_;
  int following_ = 0;  // The instruction whose code comes next.
};

}  // namespace lazuli::native
