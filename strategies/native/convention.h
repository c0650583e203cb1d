#pragma once

// What generated code and the C++ around it agree on.
//
// Generated code runs on the engine's own stack, with the processor's `call` and `ret`. The first arguments
// are in `value_registers`, the others in Context::operands, and the result is in the first value register.
// A call keeps no register, so a frame is just the terms that its procedure has pushed. Every `call` during
// which the collector may run is followed by a `nop` whose displacement is the number of its FrameLayout.

#include <asmjit/x86.h>

#include <array>
#include <cstddef>
#include <vector>

#include "strategies/compiler/bytecode.h"

namespace lazuli::native {

namespace x86 = asmjit::x86;

inline constexpr x86::Gp context_register = x86::r15;
inline constexpr x86::Gp top_register = x86::r14;  // Of the nursery.
inline constexpr x86::Gp fuel_register = x86::r13;
// rax and rdx are scratch.
inline constexpr std::array<x86::Gp, 10> value_registers = {x86::rdi, x86::rsi, x86::rcx, x86::rbx, x86::rbp,
                                                            x86::r8,  x86::r9,  x86::r10, x86::r11, x86::r12};
inline constexpr int value_register_count = static_cast<int>(value_registers.size());
inline constexpr int word = 8;
inline constexpr int layout_number_offset = 3;  // From a return address.

// More than any instruction has: an operator's arguments, or a pattern's subjects and variables.
inline constexpr int max_operands = 8192;

// What generated code asks of C++, in eax; rdx is the Instruction, or for Compile the entry in the table.
enum class Request : std::uint32_t { Compile, Collect, Serve, Equal, Remember, Refuel, Overflow };

struct Context {
  char* top;
  char* limit;
  std::int64_t fuel;
  char* stack_limit;
  Term* stack_pointer;  // At a return address, while C++ runs.
  void* c_stack_pointer;
  std::uint64_t has_failed;  // An exception is waiting, so leave at once.
  const void* request_stub;
  Term* results;
  void* backend;
  std::array<std::uint64_t, value_register_count> saved_arguments;
  std::array<std::uint64_t, max_operands> operands;
};

inline x86::Mem in_context(std::size_t offset) {
  return x86::qword_ptr(context_register, static_cast<std::int32_t>(offset));
}
inline x86::Mem operand_in_context(std::size_t index) {
  return in_context(offsetof(Context, operands) + index * word);
}

struct FrameLayout {
  SymbolId owner;
  int words;
  std::vector<int> live;  // Counted upwards from the word above the return address.
};

}  // namespace lazuli::native
