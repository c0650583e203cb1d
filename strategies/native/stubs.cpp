#ifdef LAZULI_NATIVE

#include "strategies/native/stubs.h"

namespace lazuli::native {
namespace {

constexpr std::array<x86::Gp, 6> callee_saved = {x86::rbx, x86::rbp, x86::r12, x86::r13, x86::r14, x86::r15};

void load_state(x86::Assembler& assembler) {
  assembler.mov(top_register, in_context(offsetof(Context, top)));
  assembler.mov(fuel_register, in_context(offsetof(Context, fuel)));
}

void store_state(x86::Assembler& assembler) {
  assembler.mov(in_context(offsetof(Context, top)), top_register);
  assembler.mov(in_context(offsetof(Context, fuel)), fuel_register);
}

void emit_enter(x86::Assembler& assembler, const asmjit::Label& leave) {
  for (const x86::Gp& each : callee_saved) assembler.push(each);
  assembler.push(x86::rax);  // Aligns the C stack for the handler.
  assembler.mov(context_register, x86::rdi);
  assembler.mov(in_context(offsetof(Context, c_stack_pointer)), x86::rsp);
  load_state(assembler);
  assembler.mov(x86::rsp, x86::rcx);
  assembler.mov(x86::rax, x86::rsi);
  assembler.mov(value_registers[0], x86::rdx);
  assembler.call(x86::qword_ptr(x86::rax));
  assembler.mov(x86::rax, value_registers[0]);

  assembler.bind(leave);
  store_state(assembler);
  assembler.mov(x86::rsp, in_context(offsetof(Context, c_stack_pointer)));
  assembler.pop(x86::rdx);
  for (auto each = callee_saved.rbegin(); each != callee_saved.rend(); ++each) assembler.pop(*each);
  assembler.ret();
}

void emit_request(x86::Assembler& assembler, RequestHandler handler, const asmjit::Label& leave) {
  store_state(assembler);
  assembler.mov(in_context(offsetof(Context, stack_pointer)), x86::rsp);
  assembler.mov(x86::rsp, in_context(offsetof(Context, c_stack_pointer)));
  assembler.mov(x86::rdi, context_register);
  assembler.mov(x86::esi, x86::eax);
  assembler.mov(x86::rax, reinterpret_cast<std::uint64_t>(handler));
  assembler.call(x86::rax);
  assembler.mov(x86::rsp, in_context(offsetof(Context, stack_pointer)));
  load_state(assembler);
  assembler.cmp(in_context(offsetof(Context, has_failed)), 0);
  assembler.jne(leave);
  assembler.ret();
}

void emit_compile(x86::Assembler& assembler, const asmjit::Label& request) {
  auto saved = [](int index) { return in_context(offsetof(Context, saved_arguments) + index * word); };
  for (int index = 0; index < value_register_count; ++index)
    assembler.mov(saved(index), value_registers[index]);
  assembler.mov(x86::rdx, x86::rax);
  assembler.mov(x86::eax, static_cast<std::uint32_t>(Request::Compile));
  assembler.call(request);
  for (int index = 0; index < value_register_count; ++index)
    assembler.mov(value_registers[index], saved(index));
  assembler.jmp(x86::rax);
}

}  // namespace

StubLabels emit_stubs(x86::Assembler& assembler, RequestHandler handler) {
  StubLabels labels = {assembler.newLabel(), assembler.newLabel(), assembler.newLabel()};
  const asmjit::Label leave = assembler.newLabel();
  assembler.bind(labels.enter);
  emit_enter(assembler, leave);
  assembler.bind(labels.request);
  emit_request(assembler, handler, leave);
  assembler.bind(labels.compile);
  emit_compile(assembler, labels.request);
  return labels;
}

}  // namespace lazuli::native

#endif
