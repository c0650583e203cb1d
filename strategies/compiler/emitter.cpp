#include "strategies/compiler/emitter.h"

#include <algorithm>
#include <utility>

#include "strategies/compiler/assemble.h"

namespace lazuli {
namespace {

void keep_common(absl::flat_hash_map<Term, Operand>& known, const absl::flat_hash_map<Term, Operand>& other) {
  absl::erase_if(known, [&](const auto& entry) {
    auto found = other.find(entry.first);
    return found == other.end() || found->second != entry.second;
  });
}

}  // namespace

void Knowledge::meet(const Knowledge& other) {
  registers.resize(std::min(registers.size(), other.registers.size()));
  for (std::size_t i = 0; i < registers.size(); ++i) {
    registers[i].sorts.unite(other.registers[i].sorts);
    registers[i].is_normal = registers[i].is_normal && other.registers[i].is_normal;
    registers[i].is_small = registers[i].is_small && other.registers[i].is_small;
  }
  keep_common(normal_forms, other.normal_forms);
  keep_common(as_written, other.as_written);
}

Emitter::Emitter(Store& store, ProcedureId id, SymbolId owner)
    : store_(store), procedure_{.id = id, .owner = owner}, blocks_(1) {}

Operand Emitter::add_argument(Facts facts) {
  ++procedure_.arity;
  return new_register(std::move(facts));
}

Operand Emitter::new_register(Facts facts) {
  knowledge_.registers.push_back(std::move(facts));
  const int count = static_cast<int>(knowledge_.registers.size());
  procedure_.register_count = std::max(procedure_.register_count, count);
  return Operand::of(count - 1);
}

Facts Emitter::facts_of(Operand operand) const {
  if (operand.is_register()) return knowledge_.registers[operand.number()];
  const Term term = operand.term();
  if (!term || store_.sort_of(term) == no_sort) return {{}, true, term.is_small()};
  const SortId sort = store_.sort_of(term);
  return {term.is_unsettled() ? SortSet::at_or_below(store_.signature().sorts(), sort) : SortSet(sort),
          !term.is_suspended(), term.is_small()};
}

Label Emitter::new_label() {
  labels_.emplace_back();
  return static_cast<Label>(labels_.size()) - 1;
}

void Emitter::arrive_at(Label label) {
  LabelState& state = labels_[label];
  if (state.is_placed) return;
  if (state.arriving) {
    state.arriving->meet(knowledge_);
  } else {
    state.arriving = knowledge_;
  }
}

void Emitter::place(Label label) {
  LabelState& state = labels_[label];
  state.is_placed = true;
  if (state.arriving) {
    if (is_reachable_) state.arriving->meet(knowledge_);
    knowledge_ = std::move(*state.arriving);
    state.arriving.reset();
    is_reachable_ = true;
  }
  emit({.opcode = Opcode::Label, .number = static_cast<std::uint32_t>(label)});
}

void Emitter::cold(Label label, absl::FunctionRef<void()> emit_path) {
  if (!labels_[label].arriving) return;
  Knowledge knowledge = std::move(knowledge_);
  const bool was_reachable = std::exchange(is_reachable_, false);
  const std::size_t block = std::exchange(block_, blocks_.size());
  blocks_.emplace_back();
  place(label);
  emit_path();
  knowledge_ = std::move(knowledge);
  is_reachable_ = was_reachable;
  block_ = block;
}

void Emitter::emit(Instruction instruction) {
  if (!is_reachable_) return;
  if (instruction.jump != no_jump) arrive_at(instruction.jump);
  for (const Case& each : instruction.cases) arrive_at(each.jump);
  is_reachable_ = falls_through(instruction.opcode);
  instruction.owner = procedure_.owner;
  blocks_[block_].push_back(std::move(instruction));
  ++size_;
}

Operand Emitter::emit_value(Instruction instruction, Facts facts) {
  instruction.target = static_cast<Register>(knowledge_.registers.size());
  emit(std::move(instruction));
  return new_register(std::move(facts));
}

void Emitter::assign(Operand target, Operand value) {
  if (!is_reachable_) return;
  emit({.opcode = Opcode::Move, .target = target.number(), .a = value});
  facts(target) = facts_of(value);
}

Operand Emitter::in_register(Operand operand) {
  return operand.is_register() ? operand
                               : emit_value({.opcode = Opcode::Move, .a = operand}, facts_of(operand));
}

void Emitter::switch_on(Operand term, std::vector<Case> cases, Label otherwise) {
  std::sort(cases.begin(), cases.end(), [](Case one, Case other) { return one.symbol < other.symbol; });
  if (term.is_register()) {
    emit({.opcode = Opcode::Switch,
          .jump = otherwise,
          .a = term,
          .cases = cases,
          .possible = {facts(term).sorts}});
    return;
  }
  auto found = std::find_if(cases.begin(), cases.end(),
                            [&](Case each) { return each.symbol == term.term().symbol(); });
  jump(found == cases.end() ? otherwise : found->jump);
}

void Emitter::expect_symbol(Operand term, SymbolId symbol, Label otherwise) {
  const Label passed = new_label();
  switch_on(term, {{symbol, passed}}, otherwise);
  place(passed);
}

void Emitter::expect_sort(Operand term, SortId sort, Label otherwise) {
  const SortSet admitted = SortSet::at_or_below(store_.signature().sorts(), sort);
  const SortSet possible = facts_of(term).sorts;
  if (possible.within(admitted)) return;
  if (!term.is_register() && !term.term().is_unsettled()) return jump(otherwise);
  term = in_register(term);
  emit({.opcode = Opcode::JumpUnlessSort,
        .jump = otherwise,
        .a = term,
        .possible = {possible},
        .admitted = admitted});
  facts(term).sorts.intersect(admitted);
}

void Emitter::expect_small(Operand term, Label otherwise) {
  if (facts_of(term).is_small) return;
  if (!term.is_register()) return jump(otherwise);
  branch(Opcode::JumpUnlessSmall, term, {}, otherwise);
  facts(term).is_small = true;
}

void Emitter::expect_flag(Operand term, std::uint8_t flag, Label otherwise) {
  emit({.opcode = Opcode::JumpUnlessFlag, .flag = flag, .jump = otherwise, .a = in_register(term)});
}

void Emitter::expect_equal(Operand left, Operand right, Label otherwise) {
  if (left == right) return;
  // Constants are interned.
  if (!left.is_register() && !right.is_register()) return jump(otherwise);
  auto is_unique = [&](Operand operand) {
    if (facts_of(operand).is_small) return true;
    if (operand.is_register()) return false;
    const Term term = operand.term();
    return !term.is_node() || term == store_.traits(term.symbol()).constant;
  };
  branch(is_unique(left) || is_unique(right) ? Opcode::JumpUnlessSame : Opcode::JumpUnlessEqual, left, right,
         otherwise);
}

Operand Emitter::serve(Service service, std::vector<Operand> operands, Facts result, Label on_failure) {
  return emit_value({.opcode = Opcode::Serve,
                     .jump = on_failure,
                     .operands = std::move(operands),
                     .service = std::move(service)},
                    std::move(result));
}

Procedure Emitter::finish(bool optimises) {
  procedure_.code.reserve(size_);
  const auto first_cold = optimises ? static_cast<int>(blocks_.front().size()) : 0;
  for (auto& block : blocks_) std::move(block.begin(), block.end(), std::back_inserter(procedure_.code));
  assemble(store_, procedure_, first_cold);
  return std::move(procedure_);
}

void Join::arrive(Operand value) {
  if (is_tail_) return emitter_.return_value(value);
  if (!emitter_.is_reachable()) return;
  ++arrivals_;
  last_value_ = value;
  emitter_.assign(result_, value);
  emitter_.jump(label_);
}

Operand Join::close() {
  emitter_.place(label_);
  if (!emitter_.is_reachable()) return {};
  return arrivals_ == 1 ? last_value_ : result_;
}

}  // namespace lazuli
