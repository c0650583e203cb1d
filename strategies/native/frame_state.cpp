#ifdef LAZULI_NATIVE

#include "strategies/native/frame_state.h"

#include <algorithm>

namespace lazuli::native {
namespace {

// Stands for rax while a cycle of moves is broken.
constexpr Place held = {Place::Form::Machine, value_register_count};

Place machine(int index) { return {Place::Form::Machine, static_cast<std::uint64_t>(index)}; }
Place slot(int index) { return {Place::Form::Slot, static_cast<std::uint64_t>(index)}; }
x86::Gp machine_register(Place place) {
  return place == held ? x86::Gp(x86::rax) : value_registers[place.value];
}

bool fits_immediate(std::uint64_t bits) {
  return static_cast<std::int64_t>(bits) == static_cast<std::int32_t>(bits);
}

}  // namespace

FrameState::FrameState(x86::Assembler& assembler, int register_count)
    : assembler_(&assembler), locations_(register_count) {
  in_machine_.fill(no_register);
}

void FrameState::receive_arguments(int arity) {
  for (Register argument = 0; argument < arity; ++argument) {
    if (argument < value_register_count) {
      locations_[argument].machine = argument;
      in_machine_[argument] = argument;
    } else {
      assembler_->push(operand_in_context(argument));
      locations_[argument].slot = static_cast<int>(in_slot_.size());
      in_slot_.push_back(argument);
    }
  }
}

void FrameState::forget(Register value) {
  Location& location = locations_[value];
  if (location.machine != nowhere) in_machine_[location.machine] = no_register;
  if (location.slot != nowhere) in_slot_[location.slot] = no_register;
  location = {};
}

void FrameState::keep_only(std::span<const Register> live) {
  auto forget_if_dead = [&](Register value) {
    if (value != no_register && !std::binary_search(live.begin(), live.end(), value)) forget(value);
  };
  for (Register value : in_machine_) forget_if_dead(value);
  for (Register value : in_slot_) forget_if_dead(value);
}

Place FrameState::place_of(Operand operand) const {
  if (!operand.is_register()) return {Place::Form::Constant, operand.term().bits()};
  const Location& location = locations_[operand.number()];
  return location.machine != nowhere ? machine(location.machine) : slot(location.slot);
}

x86::Mem FrameState::memory_at(Place place, int depth) const {
  if (place.form == Place::Form::Operand) return operand_in_context(place.value);
  return x86::qword_ptr(x86::rsp, (depth - 1 - static_cast<int>(place.value)) * word);
}

asmjit::Operand FrameState::peek(Operand operand, const x86::Gp& scratch) const {
  const Place place = place_of(operand);
  if (place.form == Place::Form::Machine) return machine_register(place);
  if (place.form == Place::Form::Slot) return memory_at(place, static_cast<int>(in_slot_.size()));
  if (fits_immediate(place.value)) return asmjit::Imm(static_cast<std::int64_t>(place.value));
  assembler_->mov(scratch, place.value);
  return scratch;
}

void FrameState::load(const x86::Gp& destination, Operand operand) const {
  const asmjit::Operand source = peek(operand, destination);
  if (source != destination) assembler_->emit(x86::Inst::kIdMov, destination, source);
}

void FrameState::store(const x86::Mem& destination, Operand operand) const {
  asmjit::Operand source = peek(operand, x86::rax);
  if (source.isMem()) {
    load(x86::rax, operand);
    source = x86::rax;
  }
  assembler_->emit(x86::Inst::kIdMov, destination, source);
}

void FrameState::give_slot(Register value) {
  Location& location = locations_[value];
  if (location.slot != nowhere) return;
  const x86::Gp& source = value_registers[location.machine];
  location.slot =
      static_cast<int>(std::find(in_slot_.begin(), in_slot_.end(), no_register) - in_slot_.begin());
  if (location.slot == std::ssize(in_slot_)) {
    assembler_->push(source);
    in_slot_.push_back(value);
  } else {
    assembler_->mov(memory_at(slot(location.slot), static_cast<int>(in_slot_.size())), source);
    in_slot_[location.slot] = value;
  }
}

int FrameState::free_machine_register() {
  const auto free = std::find(in_machine_.begin(), in_machine_.end(), no_register);
  if (free != in_machine_.end()) return static_cast<int>(free - in_machine_.begin());
  // Best evict what is in the frame already, and else the oldest value.
  auto cost = [&](int index) {
    const Register value = in_machine_[index];
    return std::tuple((pinned_ >> index & 1) != 0, locations_[value].slot == nowhere, value);
  };
  int victim = 0;
  for (int index = 1; index < value_register_count; ++index) {
    if (cost(index) < cost(victim)) victim = index;
  }
  give_slot(in_machine_[victim]);
  locations_[in_machine_[victim]].machine = nowhere;
  in_machine_[victim] = no_register;
  return victim;
}

x86::Gp FrameState::use(Operand operand, const x86::Gp& scratch) {
  if (!operand.is_register()) {
    load(scratch, operand);
    return scratch;
  }
  Location& location = locations_[operand.number()];
  if (location.machine == nowhere) {
    const int index = free_machine_register();
    load(value_registers[index], operand);
    location.machine = index;
    in_machine_[index] = operand.number();
  }
  pinned_ |= 1U << location.machine;
  return value_registers[location.machine];
}

x86::Gp FrameState::define(Register target, const x86::Gp& like) {
  forget(target);
  int index = static_cast<int>(std::find(value_registers.begin(), value_registers.end(), like) -
                               value_registers.begin());
  if (index == value_register_count || in_machine_[index] != no_register) index = free_machine_register();
  locations_[target].machine = index;
  in_machine_[index] = target;
  return value_registers[index];
}

void FrameState::spill(std::span<const Register> saved) {
  for (Register value : saved) give_slot(value);
}

void FrameState::forget_machine_registers() {
  for (Register& value : in_machine_) {
    if (value != no_register) locations_[value].machine = nowhere;
    value = no_register;
  }
}

void FrameState::move(Place to, Place from, int depth) const {
  const bool is_to_memory = to.form != Place::Form::Machine;
  x86::Gp source = is_to_memory ? x86::Gp(x86::rdx) : machine_register(to);
  if (from.form == Place::Form::Constant) {
    assembler_->mov(source, from.value);
  } else if (from.form != Place::Form::Machine) {
    assembler_->mov(source, memory_at(from, depth));
  } else if (is_to_memory) {
    source = machine_register(from);
  } else {
    assembler_->mov(source, machine_register(from));
  }
  if (is_to_memory) assembler_->mov(memory_at(to, depth), source);
}

// As if all at once.
void FrameState::move_all(std::vector<Transfer> transfers, int depth) const {
  std::erase_if(transfers, [](const Transfer& each) { return each.to == each.from; });
  auto is_free = [&](const Transfer& candidate) {
    return std::none_of(transfers.begin(), transfers.end(),
                        [&](const Transfer& each) { return each.from == candidate.to; });
  };
  while (!transfers.empty()) {
    auto next = std::find_if(transfers.begin(), transfers.end(), is_free);
    if (next == transfers.end()) {
      next = transfers.begin();
      move(held, next->to, depth);
      for (Transfer& each : transfers) {
        if (each.from == next->to) each.from = held;
      }
    }
    move(next->to, next->from, depth);
    transfers.erase(next);
  }
}

void FrameState::pass_arguments(std::span<const Operand> arguments, int in_registers) const {
  std::vector<Transfer> transfers;
  for (int index = 0; index < std::ssize(arguments); ++index) {
    if (index < in_registers) {
      transfers.push_back({machine(index), place_of(arguments[index])});
    } else {
      store(operand_in_context(index), arguments[index]);
    }
  }
  move_all(std::move(transfers), static_cast<int>(in_slot_.size()));
}

void FrameState::drop_frame() const {
  if (!in_slot_.empty()) assembler_->add(x86::rsp, in_slot_.size() * word);
}

std::vector<x86::Gp> FrameState::push_machine_registers(std::span<const Register> saved) const {
  std::vector<x86::Gp> pushed;
  for (Register value : saved) {
    if (locations_[value].machine == nowhere) continue;
    pushed.push_back(value_registers[locations_[value].machine]);
    assembler_->push(pushed.back());
  }
  return pushed;
}

FrameLayout FrameState::layout(SymbolId owner, std::span<const Register> saved, int pushed) const {
  FrameLayout layout{owner, static_cast<int>(in_slot_.size()) + pushed, {}};
  for (int index = 0; index < pushed; ++index) layout.live.push_back(index);
  for (Register value : saved) {
    if (locations_[value].slot != nowhere) layout.live.push_back(layout.words - 1 - locations_[value].slot);
  }
  return layout;
}

std::vector<FrameState::Transfer> FrameState::transfers_to(const FrameState& other) const {
  std::vector<Transfer> transfers;
  for (int index = 0; index < value_register_count; ++index) {
    const Register value = other.in_machine_[index];
    if (value != no_register && in_machine_[index] != value)
      transfers.push_back({machine(index), place_of(Operand::of(value))});
  }
  for (int index = 0; index < std::ssize(other.in_slot_); ++index) {
    const Register value = other.in_slot_[index];
    if (value != no_register && locations_[value].slot != index)
      transfers.push_back({slot(index), place_of(Operand::of(value))});
  }
  return transfers;
}

bool FrameState::agrees_with(const FrameState& other) const {
  return in_slot_.size() == other.in_slot_.size() && transfers_to(other).empty();
}

void FrameState::move_to_agree_with(const FrameState& other) const {
  const int depth = static_cast<int>(in_slot_.size());
  const int other_depth = static_cast<int>(other.in_slot_.size());
  if (other_depth > depth) assembler_->sub(x86::rsp, (other_depth - depth) * word);
  move_all(transfers_to(other), std::max(depth, other_depth));
  if (other_depth < depth) assembler_->add(x86::rsp, (depth - other_depth) * word);
}

}  // namespace lazuli::native

#endif
