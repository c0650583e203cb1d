// The instructions that build and inspect nodes.

#ifdef LAZULI_NATIVE

#include <algorithm>
#include <bit>

#include "engine/store/heap.h"
#include "strategies/native/translator.h"

namespace lazuli::native {
namespace {

constexpr std::size_t most_cases_in_line = 4;

x86::Mem label_of(const x86::Gp& node) { return x86::dword_ptr(node, offsetof(Node, label)); }
x86::Mem sort_of(const x86::Gp& node) { return x86::word_ptr(node, offsetof(Node, sort)); }

// As a signed immediate.
std::int32_t label_for_symbol(Store& store, SymbolId symbol) {
  return static_cast<std::int32_t>(Node::label_of(symbol, store.traits(symbol).width));
}

}  // namespace

bool Translator::may_be_immediate(const SortSet& possible) const {
  return possible.contains(data_.zero) || possible.contains(data_.positive) ||
         possible.contains(data_.negative) || possible.contains(data_.handle);
}

// Into edx, which `term` may be.
void Translator::load_sort(const x86::Gp& term, const SortSet& possible) {
  const asmjit::Label done = assembler_.newLabel();
  if (may_be_immediate(possible)) {
    assembler_.test(term.r8(), 3);
    assembler_.jnz(later([this, term, done] {
      const asmjit::Label is_handle = assembler_.newLabel();
      if (data_.handle != no_sort) {
        assembler_.test(term.r8(), 1);
        assembler_.jz(is_handle);
      }
      assembler_.cmp(term, Term::small(0).bits());
      assembler_.mov(x86::edx, data_.positive);
      assembler_.jg(done);
      assembler_.mov(x86::edx, data_.zero);
      assembler_.je(done);
      assembler_.mov(x86::edx, data_.negative);
      assembler_.jmp(done);
      assembler_.bind(is_handle);
      assembler_.mov(x86::edx, data_.handle);
      assembler_.jmp(done);
    }));
  }
  assembler_.movzx(x86::edx, sort_of(term));
  assembler_.bind(done);
}

void Translator::emit_build(const Instruction& instruction, const Instruction& next) {
  const asmjit::Label has_room = assembler_.newLabel();
  assembler_.cmp(top_register, in_context(offsetof(Context, limit)));
  assembler_.ja(later([this, &instruction, has_room] {
    keeping_registers(instruction.live, [&] { request(Request::Collect, nullptr); });
    assembler_.jmp(has_room);
  }));
  assembler_.bind(has_room);

  const int words = 1 + static_cast<int>(instruction.operands.size());
  for (int index = 1; index < words; ++index) {
    state_.store(x86::qword_ptr(top_register, index * word), instruction.operands[index - 1]);
  }
  const SortDiagram& sorts = *instruction.sorts;
  Node header = instruction.header;
  if (sorts.steps().empty()) {
    header.sort = static_cast<SortId>(sorts.start());
    assembler_.mov(x86::rax, std::bit_cast<std::uint64_t>(header));
  } else {
    assembler_.mov(x86::eax, sorts.start());
    for (const SortDiagram::Step& step : sorts.steps()) {
      state_.load(x86::rdx, instruction.operands[step.argument]);
      load_sort(x86::rdx, instruction.possible[step.argument]);
      assembler_.add(x86::edx, x86::eax);
      assembler_.mov(x86::rax, reinterpret_cast<std::uint64_t>(step.next.data()));
      assembler_.mov(x86::eax, x86::dword_ptr(x86::rax, x86::rdx, 2, -4 * step.first_sort));
    }
    assembler_.shl(x86::eax, 8 * offsetof(Node, sort));
    assembler_.mov(x86::rdx, std::bit_cast<std::uint64_t>(header));
    assembler_.or_(x86::rax, x86::rdx);
  }
  assembler_.mov(x86::qword_ptr(top_register), x86::rax);
  assembler_.mov(define(instruction, next), top_register);
  assembler_.add(top_register, words * word);
}

void Translator::emit_update(const Instruction& instruction, const Instruction& next) {
  const x86::Gp weak = state_.use(instruction.a, x86::rdx);
  const int node = -static_cast<int>(weak_tag);
  const x86::Mem flags = x86::byte_ptr(weak, node);
  const asmjit::Label done = assembler_.newLabel();
  assembler_.test(flags, Node::suspended);
  assembler_.jz(done);
  state_.store(x86::qword_ptr(weak, node + (1 + static_cast<int>(instruction.number)) * word), instruction.b);
  assembler_.test(flags, Node::interned);
  assembler_.jnz(later([this, &next, weak, done] {
    assembler_.mov(operand_in_context(0), weak);
    keeping_registers(next.live, [&] { request(Request::Remember, nullptr); });
    assembler_.jmp(done);
  }));
  assembler_.bind(done);
}

// The symbol is in eax.
void Translator::emit_cases(std::span<const Case> cases, int otherwise) {
  if (cases.size() > most_cases_in_line) {
    const asmjit::Label upper_half = assembler_.newLabel();
    assembler_.cmp(x86::eax, cases[cases.size() / 2].symbol);
    assembler_.jae(upper_half);
    emit_cases(cases.first(cases.size() / 2), otherwise);
    assembler_.bind(upper_half);
    return emit_cases(cases.subspan(cases.size() / 2), otherwise);
  }
  for (const Case& each : cases) {
    assembler_.cmp(x86::eax, each.symbol);
    jump_if(Condition::kEqual, each.jump);
  }
  jump(otherwise);
}

// Says whether control goes on to the following instruction.
bool Translator::emit_switch(const Instruction& instruction) {
  const x86::Gp term = state_.use(instruction.a, x86::rax);
  if (may_be_immediate(instruction.possible.front())) {
    assembler_.test(term.r8(), 3);
    jump_if(Condition::kNotZero, instruction.jump);
  }
  const std::vector<Case>& cases = instruction.cases;
  if (cases.size() > most_cases_in_line) {
    assembler_.mov(x86::eax, label_of(term));
    assembler_.shr(x86::eax, Node::width_bits);
    emit_cases(cases, instruction.jump);
    return false;
  }
  const auto next =
      std::find_if(cases.begin(), cases.end(), [&](Case each) { return each.jump == following_; });
  for (auto each = cases.begin(); each != cases.end(); ++each) {
    if (each == next) continue;
    assembler_.cmp(label_of(term), label_for_symbol(store_, each->symbol));
    jump_if(Condition::kEqual, each->jump);
  }
  if (next == cases.end()) {
    jump(instruction.jump);
    return false;
  }
  assembler_.cmp(label_of(term), label_for_symbol(store_, next->symbol));
  jump_if(Condition::kNotEqual, instruction.jump);
  return true;
}

// Of a word that is no node.
void Translator::emit_immediate_sort_test(const Instruction& instruction, const x86::Gp& term,
                                          const asmjit::Label& passed) {
  auto refuses = [&](SortId sort) {
    return instruction.possible.front().contains(sort) && !instruction.admitted.contains(sort);
  };
  const bool refuses_integers = refuses(data_.positive) || refuses(data_.zero) || refuses(data_.negative);
  if (instruction.possible.front().contains(data_.handle) && (refuses_integers || refuses(data_.handle))) {
    assembler_.test(term.r8(), 1);
    assembler_.jz(refuses(data_.handle) ? label_for(instruction.jump) : passed);
  }
  if (!refuses_integers) return;
  assembler_.cmp(term, Term::small(0).bits());
  if (refuses(data_.negative)) jump_if(Condition::kSignedLT, instruction.jump);
  if (refuses(data_.zero)) jump_if(Condition::kEqual, instruction.jump);
  if (refuses(data_.positive)) jump_if(Condition::kSignedGT, instruction.jump);
}

void Translator::emit_node_sort_test(const Instruction& instruction, const x86::Gp& term) {
  std::vector<SortId> admitted;
  std::vector<SortId> refused;
  const std::vector<SortId> possible = instruction.possible.front().members();
  for (SortId sort : possible) (instruction.admitted.contains(sort) ? admitted : refused).push_back(sort);
  if (refused.size() == 1 || admitted.size() == 1) {
    assembler_.movzx(x86::eax, sort_of(term));
    assembler_.cmp(x86::eax, refused.size() == 1 ? refused.front() : admitted.front());
    return jump_if(refused.size() == 1 ? Condition::kEqual : Condition::kNotEqual, instruction.jump);
  }
  std::vector<std::uint8_t>& table =
      linkage_.sort_tables.emplace_back(possible.back() + 1 - possible.front());
  for (SortId sort : admitted) table[sort - possible.front()] = 1;
  assembler_.movzx(x86::eax, sort_of(term));
  assembler_.mov(x86::rdx, reinterpret_cast<std::uint64_t>(table.data()));
  assembler_.cmp(x86::byte_ptr(x86::rdx, x86::rax, 0, -possible.front()), 0);
  jump_if(Condition::kEqual, instruction.jump);
}

void Translator::emit_sort_test(const Instruction& instruction) {
  const x86::Gp term = state_.use(instruction.a, x86::rax);
  if (!may_be_immediate(instruction.possible.front())) return emit_node_sort_test(instruction, term);
  assembler_.test(term.r8(), 3);
  if (!may_be_immediate(instruction.admitted)) {
    jump_if(Condition::kNotZero, instruction.jump);
    return emit_node_sort_test(instruction, term);
  }
  // The rare path comes after every landing has been emitted, so this one must have its state by then.
  label_for(instruction.jump);
  const asmjit::Label passed = assembler_.newLabel();
  assembler_.jz(later([this, &instruction, term, passed] {
    emit_node_sort_test(instruction, term);
    assembler_.jmp(passed);
  }));
  emit_immediate_sort_test(instruction, term, passed);
  assembler_.bind(passed);
}

void Translator::emit_equality(const Instruction& instruction) {
  const x86::Gp left = state_.use(instruction.a, x86::rdx);
  state_.use(instruction.b, x86::rax);
  const asmjit::Label is_equal = assembler_.newLabel();
  state_.load(x86::rax, instruction.b);
  assembler_.cmp(left, x86::rax);
  assembler_.je(is_equal);
  assembler_.or_(x86::rax, left);
  assembler_.test(x86::al, 3);
  jump_if(Condition::kNotZero, instruction.jump);
  state_.load(x86::rax, instruction.b);
  assembler_.mov(x86::eax, label_of(x86::rax));
  assembler_.cmp(x86::eax, label_of(left));
  jump_if(Condition::kNotEqual, instruction.jump);
  state_.pass_arguments(std::array{instruction.a, instruction.b}, 0);
  keeping_registers(instruction.live, [&] { request(Request::Equal, nullptr); });
  assembler_.test(x86::eax, x86::eax);
  jump_if(Condition::kZero, instruction.jump);
  assembler_.bind(is_equal);
}

}  // namespace lazuli::native

#endif
