#include "strategies/compiler/assemble.h"

#include <algorithm>
#include <iterator>

#include "strategies/compiler/versioning.h"

namespace lazuli {
namespace {

constexpr std::size_t largest_versioned = 4000;

using Registers = std::vector<Register>;  // Sorted.

template <typename Visit>
void for_each_jump(Instruction& instruction, Visit visit) {
  if (instruction.jump != no_jump) visit(instruction.jump);
  for (Case& each : instruction.cases) visit(each.jump);
}

void add(Registers& registers, Operand operand) {
  if (!operand.is_register()) return;
  auto place = std::lower_bound(registers.begin(), registers.end(), operand.number());
  if (place == registers.end() || *place != operand.number()) registers.insert(place, operand.number());
}

void unite(Registers& registers, const Registers& more) {
  if (std::includes(registers.begin(), registers.end(), more.begin(), more.end())) return;
  Registers both;
  both.reserve(registers.size() + more.size());
  std::set_union(registers.begin(), registers.end(), more.begin(), more.end(), std::back_inserter(both));
  registers = std::move(both);
}

bool is_dead(const std::vector<Instruction>& code, std::size_t index) {
  const Instruction& instruction = code[index];
  if (instruction.opcode > Opcode::Fetch) return false;
  const Registers& after = code[index + 1].live;
  return !std::binary_search(after.begin(), after.end(), instruction.target);
}

void resolve_labels(std::vector<Instruction>& code) {
  std::vector<int> places;
  for (std::size_t index = 0; index < code.size(); ++index) {
    if (code[index].opcode != Opcode::Label) continue;
    places.resize(std::max<std::size_t>(places.size(), code[index].number + 1));
    places[code[index].number] = static_cast<int>(index);
  }
  for (Instruction& instruction : code) for_each_jump(instruction, [&](int& jump) { jump = places[jump]; });
}

// Says whether another round is needed: if a backward jump saw a liveness that has changed since.
bool propagate_liveness(std::vector<Instruction>& code) {
  std::vector<bool> was_seen(code.size());
  bool is_stale = false;
  Registers live;
  for (std::size_t index = code.size(); index-- > 0;) {
    Instruction& instruction = code[index];
    live.clear();
    if (falls_through(instruction.opcode)) live = code[index + 1].live;
    std::erase(live, instruction.target);
    for_each_jump(instruction, [&](int jump) {
      unite(live, code[jump].live);
      was_seen[jump] = true;
    });
    if (instruction.opcode >= Opcode::Call && instruction.opcode <= Opcode::Serve) instruction.saved = live;
    if (!is_dead(code, index)) {
      add(live, instruction.a);
      add(live, instruction.b);
      for (Operand operand : instruction.operands) add(live, operand);
    }
    is_stale = is_stale || (was_seen[index] && live != instruction.live);
    instruction.live = live;
  }
  return is_stale;
}

bool jumps_to_next(const std::vector<Instruction>& code, std::size_t index) {
  if (code[index].opcode != Opcode::Jump) return false;
  for (std::size_t next = index + 1; next < code.size() && code[next].opcode == Opcode::Label; ++next) {
    if (static_cast<int>(next) == code[index].jump) return true;
  }
  return false;
}

void drop_idle_instructions(std::vector<Instruction>& code) {
  std::vector<int> places;
  std::vector<bool> is_idle;
  int kept = 0;
  for (std::size_t index = 0; index < code.size(); ++index) {
    places.push_back(kept);
    is_idle.push_back(code[index].opcode == Opcode::Label || is_dead(code, index) ||
                      jumps_to_next(code, index));
    kept += is_idle.back() ? 0 : 1;
  }
  std::vector<Instruction> busy;
  busy.reserve(kept);
  for (std::size_t index = 0; index < code.size(); ++index) {
    if (is_idle[index]) continue;
    Instruction& instruction = busy.emplace_back(std::move(code[index]));
    for_each_jump(instruction, [&](int& jump) { jump = places[jump]; });
    if (instruction.opcode == Opcode::Switch) instruction.number = no_symbol;
    for (const Case& each : instruction.cases) {
      if (each.jump == places[index] + 1) instruction.number = each.symbol;
    }
    instruction.distance = instruction.jump - places[index];
    instruction.frame_size = instruction.live.empty() ? 0 : instruction.live.back() + 1;
  }
  code = std::move(busy);
}

// A jump to a jump goes straight on.
void shorten_jumps(std::vector<Instruction>& code) {
  for (Instruction& instruction : code) {
    for_each_jump(instruction, [&](int& jump) {
      int target = jump;
      while (code[target].opcode == Opcode::Label) ++target;
      if (code[target].opcode == Opcode::Jump) jump = code[target].jump;
    });
  }
}

void find_liveness(std::vector<Instruction>& code) {
  for (Instruction& instruction : code) instruction.live.clear();
  while (propagate_liveness(code)) {
  }
}

}  // namespace

void assemble(Store& store, Procedure& procedure, int first_cold) {
  std::vector<Instruction>& code = procedure.code;
  resolve_labels(code);
  const bool gains_by_versions = std::ranges::count(code, Opcode::CountBuiltin, &Instruction::opcode) > 0;
  if (first_cold > 0 && gains_by_versions && code.size() <= largest_versioned) {
    find_liveness(code);
    code = version_blocks(store, code, first_cold);
    resolve_labels(code);
    shorten_jumps(code);
  }
  find_liveness(code);
  drop_idle_instructions(code);
}

}  // namespace lazuli
