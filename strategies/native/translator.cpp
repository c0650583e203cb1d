#ifdef LAZULI_NATIVE

#include "strategies/native/translator.h"

#include <algorithm>

#include "engine/store/heap.h"

namespace lazuli::native {

Translator::Translator(x86::Assembler& assembler, Linkage& linkage, Store& store, const Procedure& procedure)
    : assembler_(assembler),
      linkage_(linkage),
      store_(store),
      data_(store.signature().data()),
      procedure_(procedure),
      state_(assembler, procedure.register_count),
      entry_(assembler.newLabel()),
      body_(assembler.newLabel()),
      landings_(procedure.code.size()) {
  auto add_landing = [&](int index) {
    if (index != no_jump && !landings_[index]) landings_[index] = Landing{assembler.newLabel()};
  };
  for (const Instruction& instruction : procedure.code) {
    add_landing(instruction.jump);
    for (const Case& each : instruction.cases) add_landing(each.jump);
  }
}

void Translator::translate() {
  assembler_.bind(entry_);
  auto deepens = [](const Instruction& each) {
    return each.opcode == Opcode::Call || each.opcode == Opcode::Demand;
  };
  if (std::any_of(procedure_.code.begin(), procedure_.code.end(), deepens)) {
    assembler_.cmp(x86::rsp, in_context(offsetof(Context, stack_limit)));
    assembler_.jb(later([this] {
      request(Request::Overflow, nullptr);
      record_layout({}, 0);
    }));
  }
  assembler_.bind(body_);
  state_.receive_arguments(procedure_.arity);
  emit_run(0);

  // A landing that only a later instruction jumps to has no state until the next round.
  for (bool has_progressed = true; has_progressed;) {
    has_progressed = false;
    for (std::size_t index = 0; index < landings_.size(); ++index) {
      if (!landings_[index] || landings_[index]->is_emitted || !landings_[index]->state) continue;
      state_ = *landings_[index]->state;
      emit_run(index);
      has_progressed = true;
    }
  }
  for (; !rare_paths_.empty(); rare_paths_.pop_front()) rare_paths_.front()();
}

// Emits instructions for as long as control may pass from each to the next.
void Translator::emit_run(std::size_t index) {
  for (;; ++index) {
    const Instruction& instruction = procedure_.code[index];
    state_.keep_only(instruction.live);
    state_.unpin();
    if (std::optional<Landing>& landing = landings_[index]) {
      if (landing->is_emitted) return jump(static_cast<int>(index));
      if (landing->state) state_.move_to_agree_with(*landing->state);
      state_ = landing->state.value_or(state_);
      landing->state = state_;
      landing->is_emitted = true;
      assembler_.bind(landing->label);
    }
    following_ = static_cast<int>(index) + 1;
    if (instruction.opcode == Opcode::Switch) {
      if (emit_switch(instruction)) continue;
      return;
    }
    emit(instruction, &instruction + 1);
    if (!falls_through(instruction.opcode)) return;
  }
}

asmjit::Label Translator::label_for(int index) {
  Landing& landing = *landings_[index];
  if (!landing.state) {
    landing.state = state_;
    landing.state->keep_only(procedure_.code[index].live);
    landing.state->unpin();
  }
  if (state_.agrees_with(*landing.state)) return landing.label;
  return later([this, index] { jump(index); });
}

void Translator::jump(int index) {
  Landing& landing = *landings_[index];
  if (landing.state) {
    state_.move_to_agree_with(*landing.state);
  } else {
    label_for(index);
  }
  assembler_.jmp(landing.label);
}

asmjit::Label Translator::later(std::function<void()> emit_path) {
  const asmjit::Label start = assembler_.newLabel();
  rare_paths_.emplace_back([this, start, state = state_, emit_path = std::move(emit_path)] {
    state_ = state;
    assembler_.bind(start);
    emit_path();
  });
  return start;
}

void Translator::record_layout(std::span<const Register> saved, int pushed) {
  constexpr std::array<std::uint8_t, layout_number_offset> long_nop = {0x0F, 0x1F, 0x80};
  assembler_.embed(long_nop.data(), long_nop.size());
  assembler_.embedUInt32(static_cast<std::uint32_t>(linkage_.layouts.size()));
  linkage_.layouts.push_back(state_.layout(procedure_.owner, saved, pushed));
}

void Translator::request(Request what, const Instruction* instruction) {
  assembler_.mov(x86::eax, static_cast<std::uint32_t>(what));
  assembler_.mov(x86::rdx, reinterpret_cast<std::uint64_t>(instruction));
  assembler_.call(in_context(offsetof(Context, request_stub)));
}

// Leaves the call's result in rax, if it is there, and the first value register's in rdx.
void Translator::keeping_registers(std::span<const Register> saved, const std::function<void()>& emit_call) {
  const std::vector<x86::Gp> pushed = state_.push_machine_registers(saved);
  emit_call();
  record_layout(saved, static_cast<int>(pushed.size()));
  assembler_.mov(x86::rdx, value_registers[0]);
  for (auto each = pushed.rbegin(); each != pushed.rend(); ++each) assembler_.pop(*each);
}

void Translator::transfer(ProcedureId id, bool is_tail) {
  const asmjit::InstId instruction = is_tail ? x86::Inst::kIdJmp : x86::Inst::kIdCall;
  if (id == procedure_.id) {
    assembler_.emit(instruction, is_tail ? body_ : entry_);
  } else if (linkage_.entries[id] != linkage_.compile_stub) {
    assembler_.emit(instruction, asmjit::Imm(linkage_.entries[id]));
  } else {
    assembler_.mov(x86::rax, reinterpret_cast<std::uint64_t>(&linkage_.entries[id]));
    assembler_.emit(instruction, x86::qword_ptr(x86::rax));
  }
}

// To a procedure of the node in the first value register.
void Translator::transfer_by_symbol(Role role, bool is_tail) {
  assembler_.mov(x86::edx, x86::dword_ptr(value_registers[0], offsetof(Node, label)));
  assembler_.shr(x86::edx, Node::width_bits);
  assembler_.imul(x86::edx, x86::edx, role_count * word);
  assembler_.mov(x86::rax, reinterpret_cast<std::uint64_t>(&linkage_.entries[procedure_id(0, role)]));
  assembler_.add(x86::rax, x86::rdx);
  assembler_.emit(is_tail ? x86::Inst::kIdJmp : x86::Inst::kIdCall, x86::qword_ptr(x86::rax));
}

// The operands have been read, so the target may take the register of one that is dead.
x86::Gp Translator::define(const Instruction& instruction, const Instruction& next, const x86::Gp& like) {
  state_.keep_only(next.live);
  return state_.define(instruction.target, like);
}

void Translator::emit_call(const Instruction& instruction) {
  const bool is_tail = instruction.opcode == Opcode::TailCall;
  state_.spill(instruction.saved);
  state_.pass_arguments(instruction.operands, value_register_count);
  if (is_tail) state_.drop_frame();
  transfer(instruction.number, is_tail);
  if (is_tail) return;
  record_layout(instruction.saved, 0);
  state_.forget_machine_registers();
  state_.keep_only(instruction.saved);
  state_.define(instruction.target, value_registers[0]);
}

void Translator::emit_demand(const Instruction& instruction, const Instruction& next) {
  const x86::Gp source = state_.use(instruction.a, x86::rax);
  const x86::Gp term = define(instruction, next, source);
  if (term != source) assembler_.mov(term, source);
  const asmjit::Label done = assembler_.newLabel();
  assembler_.test(term.r8(), 3);
  assembler_.short_().jnz(done);
  assembler_.test(x86::byte_ptr(term, offsetof(Node, flags)), instruction.flag);
  assembler_.jnz(later([this, &instruction, term, done] {
    keeping_registers(instruction.saved, [&] {
      assembler_.mov(value_registers[0], term);
      transfer_by_symbol(instruction.role, false);
    });
    assembler_.mov(term, x86::rdx);
    assembler_.jmp(done);
  }));
  assembler_.bind(done);
}

void Translator::emit_return(const Instruction& instruction) {
  const x86::Gp& result = value_registers[0];
  state_.load(result, instruction.a);
  state_.drop_frame();
  if (instruction.opcode == Opcode::TailDemand) {
    const asmjit::Label is_ready = assembler_.newLabel();
    assembler_.test(result.r8(), 3);
    assembler_.short_().jnz(is_ready);
    assembler_.test(x86::byte_ptr(result, offsetof(Node, flags)), instruction.flag);
    assembler_.short_().jz(is_ready);
    transfer_by_symbol(instruction.role, true);
    assembler_.bind(is_ready);
  }
  assembler_.ret();
}

void Translator::emit_serve(const Instruction& instruction, const Instruction& next) {
  state_.spill(instruction.saved);
  state_.pass_arguments(instruction.operands, 0);
  request(Request::Serve, &instruction);
  record_layout(instruction.saved, 0);
  state_.forget_machine_registers();
  state_.keep_only(instruction.saved);
  if (instruction.jump != no_jump) {
    assembler_.test(x86::rax, x86::rax);
    jump_if(Condition::kZero, instruction.jump);
  }
  assembler_.mov(define(instruction, next), x86::rax);
}

void Translator::emit_count(const Instruction& instruction) {
  if (instruction.counter != nullptr) {
    assembler_.mov(x86::rax, reinterpret_cast<std::uint64_t>(instruction.counter));
    assembler_.inc(x86::qword_ptr(x86::rax));
  }
  assembler_.sub(fuel_register, instruction.rewrites);
  if (instruction.opcode == Opcode::CountBuiltin) return;
  const asmjit::Label done = assembler_.newLabel();
  assembler_.js(later([this, &instruction, done] {
    keeping_registers(instruction.live, [&] { request(Request::Refuel, &instruction); });
    assembler_.jmp(done);
  }));
  assembler_.bind(done);
}

// `next` may be read only if the instruction falls through.
void Translator::emit(const Instruction& instruction, const Instruction* next) {
  switch (instruction.opcode) {
    case Opcode::Move: {
      const x86::Gp source = state_.use(instruction.a, x86::rax);
      const x86::Gp target = define(instruction, *next, source);
      if (target != source) assembler_.mov(target, source);
      break;
    }
    case Opcode::Load: {
      const x86::Gp node = state_.use(instruction.a, x86::rax);
      assembler_.mov(define(instruction, *next, node), x86::qword_ptr(node, (1 + instruction.number) * word));
      break;
    }
    case Opcode::Fetch:
      assembler_.mov(x86::rax, in_context(offsetof(Context, results)));
      assembler_.mov(define(instruction, *next), x86::qword_ptr(x86::rax, instruction.number * word));
      break;
    case Opcode::Weaken: {
      const x86::Gp node = state_.use(instruction.a, x86::rax);
      assembler_.lea(define(instruction, *next), x86::ptr(node, weak_tag));
      break;
    }
    case Opcode::Build: return emit_build(instruction, *next);
    case Opcode::Update: return emit_update(instruction, *next);
    case Opcode::Call:
    case Opcode::TailCall: return emit_call(instruction);
    case Opcode::Demand: return emit_demand(instruction, *next);
    case Opcode::TailDemand:
    case Opcode::Return: return emit_return(instruction);
    case Opcode::Serve: return emit_serve(instruction, *next);
    case Opcode::Jump: return jump(instruction.jump);
    case Opcode::JumpIfSame: return emit_comparison(instruction, Condition::kEqual);
    case Opcode::JumpUnlessSame: return emit_comparison(instruction, Condition::kNotEqual);
    case Opcode::JumpUnlessLess: return emit_comparison(instruction, Condition::kSignedGE);
    case Opcode::JumpUnlessLessEqual: return emit_comparison(instruction, Condition::kSignedGT);
    case Opcode::JumpUnlessEqual: return emit_equality(instruction);
    case Opcode::JumpUnlessSort: return emit_sort_test(instruction);
    case Opcode::JumpUnlessFlag: {
      const x86::Gp term = state_.use(instruction.a, x86::rax);
      assembler_.test(term.r8(), 3);
      jump_if(Condition::kNotZero, instruction.jump);
      assembler_.test(x86::byte_ptr(term, offsetof(Node, flags)), instruction.flag);
      return jump_if(Condition::kZero, instruction.jump);
    }
    case Opcode::JumpUnlessSmall:
      assembler_.test(state_.use(instruction.a, x86::rax).r8(), 1);
      return jump_if(Condition::kZero, instruction.jump);
    case Opcode::Count:
    case Opcode::CountBuiltin: return emit_count(instruction);
    default: return emit_arithmetic(instruction, *next);
  }
}

}  // namespace lazuli::native

#endif
