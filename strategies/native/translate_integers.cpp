// Comparisons of words, and arithmetic on small integers, which are tagged as 2n + 1.

#ifdef LAZULI_NATIVE

#include <bit>
#include <cstdlib>

#include "strategies/native/translator.h"

namespace lazuli::native {

void Translator::emit_comparison(const Instruction& instruction, Condition jumps) {
  Operand left = instruction.a;
  Operand right = instruction.b;
  if (!left.is_register()) {
    std::swap(left, right);
    jumps = x86::reverseCond(jumps);
  }
  const x86::Gp in_register = state_.use(left, x86::rax);
  assembler_.emit(x86::Inst::kIdCmp, in_register, state_.peek(right, x86::rdx));
  jump_if(jumps, instruction.jump);
}

// By a constant above 1, with a multiplication (Granlund and Montgomery). Leaves the result, untagged, in
// rax.
void Translator::emit_division_by_constant(const Instruction& instruction, std::int64_t divisor) {
  // The dividend has 63 bits, so this reciprocal is exact enough and still fits a signed word.
  const int shift = std::bit_width(static_cast<std::uint64_t>(divisor - 1));
  const auto reciprocal = static_cast<std::uint64_t>((__uint128_t{1} << (62 + shift)) / divisor + 1);
  const x86::Gp dividend = state_.use(instruction.a, x86::rdx);
  assembler_.lea(x86::rax, x86::ptr(dividend, -1));
  assembler_.mov(x86::rdx, reciprocal);
  assembler_.imul(x86::rdx, x86::rax, x86::rdx);
  if (shift > 1) assembler_.sar(x86::rdx, shift - 1);
  state_.load(x86::rax, instruction.a);
  assembler_.shr(x86::rax, 63);
  assembler_.add(x86::rax, x86::rdx);
  if (instruction.opcode == Opcode::Quotient) return;
  assembler_.mov(x86::rdx, -divisor);
  assembler_.imul(x86::rax, x86::rdx);
  state_.load(x86::rdx, instruction.a);
  assembler_.sar(x86::rdx, 1);
  assembler_.add(x86::rax, x86::rdx);
}

// Leaves the result, untagged, in rax.
void Translator::emit_division(const Instruction& instruction) {
  const Term constant = instruction.b.is_register() ? Term() : instruction.b.term();
  if (constant.is_small() && constant.small_value() > 1) {
    return emit_division_by_constant(instruction, constant.small_value());
  }
  const x86::Mem divisor = operand_in_context(0);
  state_.load(x86::rax, instruction.b);
  assembler_.sar(x86::rax, 1);
  jump_if(Condition::kZero, instruction.jump);
  assembler_.mov(divisor, x86::rax);
  state_.load(x86::rax, instruction.a);
  assembler_.sar(x86::rax, 1);
  assembler_.cqo(x86::rdx, x86::rax);
  assembler_.idiv(x86::rdx, x86::rax, divisor);
  if (instruction.opcode == Opcode::Remainder) assembler_.mov(x86::rax, x86::rdx);
}

void Translator::emit_arithmetic(const Instruction& instruction, const Instruction& next) {
  Operand left = instruction.a;
  Operand right = instruction.b;
  if (instruction.opcode == Opcode::Add && !left.is_register()) std::swap(left, right);
  const bool is_step = instruction.opcode <= Opcode::Subtract && !right.is_register() &&
                       std::abs(right.term().small_value()) < 1 << 30;
  if (is_step) {
    state_.load(x86::rax, left);
    assembler_.add(x86::rax, right.term().small_value() * (instruction.opcode == Opcode::Add ? 2 : -2));
    jump_if(Condition::kOverflow, instruction.jump);
    assembler_.mov(define(instruction, next), x86::rax);
    return;
  }
  // Each way leaves twice the result in rax, with the overflow flag set if that does not fit.
  if (instruction.opcode == Opcode::Quotient || instruction.opcode == Opcode::Remainder) {
    emit_division(instruction);
    assembler_.add(x86::rax, x86::rax);
  } else if (instruction.opcode == Opcode::Subtract) {
    state_.load(x86::rax, instruction.a);
    assembler_.emit(x86::Inst::kIdSub, x86::rax, state_.peek(instruction.b, x86::rdx));
  } else {
    assembler_.lea(x86::rax, x86::ptr(state_.use(instruction.a, x86::rax), -1));
    state_.load(x86::rdx, instruction.b);
    if (instruction.opcode == Opcode::Add) {
      assembler_.sub(x86::rdx, 1);
      assembler_.add(x86::rax, x86::rdx);
    } else {
      assembler_.sar(x86::rdx, 1);
      assembler_.imul(x86::rax, x86::rdx);
    }
  }
  jump_if(Condition::kOverflow, instruction.jump);
  assembler_.lea(define(instruction, next), x86::ptr(x86::rax, 1));
}

}  // namespace lazuli::native

#endif
