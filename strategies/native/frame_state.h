#pragma once

#include <span>
#include <vector>

#include "strategies/native/convention.h"

namespace lazuli::native {

// Somewhere that a word is, or is to go.
struct Place {
  enum class Form { Machine, Slot, Operand, Constant };
  Form form;
  std::uint64_t value;  // An index into value_registers, the frame or Context::operands; or the word itself.

  bool operator==(const Place&) const = default;
};

// Where each register of the bytecode is at one point of the code: in a machine register, in a slot of the
// frame, or both. Registers are allocated in one pass. The first path to reach a label decides where things
// are there, and later paths move them to agree. The frame grows only when something is pushed, so a path
// that calls nothing has none.
class FrameState {
 public:
  FrameState(x86::Assembler& assembler, int register_count);

  void receive_arguments(int arity);
  // Forgets the registers that are not among the sorted `live`.
  void keep_only(std::span<const Register> live);

  // A machine register with the operand, which stays there until `unpin`. A constant goes to `scratch`.
  x86::Gp use(Operand operand, const x86::Gp& scratch);
  // The operand in a machine register, in memory or as a 32-bit immediate; a larger one goes to `scratch`.
  asmjit::Operand peek(Operand operand, const x86::Gp& scratch) const;
  void load(const x86::Gp& destination, Operand operand) const;
  void store(const x86::Mem& destination, Operand operand) const;  // May use rax.
  void unpin() { pinned_ = 0; }

  // A machine register for a new value of `target`, best the one that `like` was in. Leaves the flags alone.
  x86::Gp define(Register target, const x86::Gp& like = x86::rax);

  // Before a call: gives each of `saved` a slot. And after it.
  void spill(std::span<const Register> saved);
  void forget_machine_registers();
  void pass_arguments(std::span<const Operand> arguments, int in_registers) const;
  void drop_frame() const;

  // Around a call on a rare path, which leaves the state as it was. Returns what was pushed, in order.
  std::vector<x86::Gp> push_machine_registers(std::span<const Register> saved) const;
  FrameLayout layout(SymbolId owner, std::span<const Register> saved, int pushed) const;

  bool agrees_with(const FrameState& other) const;
  void move_to_agree_with(const FrameState& other) const;

 private:
  static constexpr int nowhere = -1;

  struct Location {
    int machine = nowhere;
    int slot = nowhere;
  };
  struct Transfer {
    Place to;
    Place from;
  };

  Place place_of(Operand operand) const;
  x86::Mem memory_at(Place place, int depth) const;
  void move(Place to, Place from, int depth) const;
  void move_all(std::vector<Transfer> transfers, int depth) const;
  std::vector<Transfer> transfers_to(const FrameState& other) const;
  void give_slot(Register value);
  void forget(Register value);
  int free_machine_register();

  x86::Assembler* assembler_;
  std::vector<Location> locations_;
  std::array<Register, value_register_count> in_machine_{};
  std::vector<Register> in_slot_;  // Its size is the frame's.
  unsigned pinned_ = 0;
};

}  // namespace lazuli::native
