#include "strategies/compiler/versioning.h"

#include <algorithm>
#include <optional>

namespace lazuli {
namespace {

constexpr std::size_t most_versions = 3;  // Of a block, beside the one that assumes nothing.

// A register holds this constant or, without one, some small integer.
struct Fact {
  Register subject;
  Term constant;

  bool is_small() const { return !constant || constant.is_small(); }
  bool operator==(const Fact&) const = default;
};

struct State {
  std::vector<Fact> facts;
  int rewrites = 0;  // Done, and not yet counted.

  const Fact* find(Operand operand) const {
    if (!operand.is_register()) return nullptr;
    const auto found = std::ranges::find(facts, operand.number(), &Fact::subject);
    return found == facts.end() ? nullptr : &*found;
  }
  Operand resolve(Operand operand) const {
    const Fact* fact = find(operand);
    return fact != nullptr && fact->constant ? Operand::constant(fact->constant) : operand;
  }
  bool is_small(Operand operand) const {
    const Fact* fact = find(operand);
    return operand.is_register() ? fact != nullptr && fact->is_small() : operand.term().is_small();
  }
  void forget(Register subject) {
    std::erase_if(facts, [&](const Fact& each) { return each.subject == subject; });
  }
  void learn(Register subject, Term constant = {}) {
    forget(subject);
    facts.push_back({subject, constant});
  }
  bool implies(const State& other) const {
    return std::ranges::all_of(other.facts, [&](const Fact& wanted) {
      const Fact* own = find(Operand::of(wanted.subject));
      return own != nullptr && (*own == wanted || (!wanted.constant && own->is_small()));
    });
  }
};

class Versioning {
 public:
  Versioning(Store& store, const std::vector<Instruction>& code, int first_cold)
      : store_(store),
        data_(store.signature().data()),
        code_(code),
        first_cold_(first_cold),
        arrivals_(code.size()),
        is_retried_(code.size()),
        versions_(code.size()) {
    arrivals_[0] = 1;
    for (const Instruction& instruction : code) {
      if (instruction.opcode == Opcode::JumpUnlessSmall) tested_for_small_.push_back(instruction.a);
    }
    for (int index = 0; index < std::ssize(code); ++index) {
      const Instruction& instruction = code[index];
      const int ways = foretells_small(instruction) ? 2 : 1;
      if (falls_through(instruction.opcode)) arrivals_[index + 1] += ways;
      for (const Case& each : instruction.cases) ++arrivals_[each.jump];
      if (instruction.jump != no_jump) arrivals_[instruction.jump] += ways;
      // The Matcher's state changes from one try to the next.
      if (instruction.opcode == Opcode::Serve && index > 0 && code[index - 1].opcode == Opcode::Label &&
          std::ranges::count(instruction.operands, Operand::of(instruction.target)) > 0) {
        is_retried_[index - 1] = true;
      }
    }
  }

  std::vector<Instruction> run() {
    result_.reserve(3 * code_.size());
    hot_.push_back({0, {}, new_label()});
    while (!hot_.empty() || !cold_.empty()) {
      is_cold_ = hot_.empty();
      std::vector<Edge>& edges = is_cold_ ? cold_ : hot_;
      Edge edge = std::move(edges.back());
      edges.pop_back();
      place(edge.label);
      state_ = std::move(edge.state);
      // An edge to a test is the rare way through it, and no new arrival.
      std::optional<int> index =
          step(edge.index, code_[edge.index].opcode == Opcode::JumpUnlessSort && edge.label > 0);
      while (index) index = step(*index, false);
    }
    return std::move(result_);
  }

 private:
  struct Edge {
    int index;
    State state;
    int label;
  };

  int new_label() { return labels_++; }
  void emit(Instruction instruction) {
    instruction.owner = code_.front().owner;
    result_.push_back(std::move(instruction));
  }
  void place(int label) { emit({.opcode = Opcode::Label, .number = static_cast<std::uint32_t>(label)}); }
  void count_down_to(int rewrites) {
    if (state_.rewrites != rewrites)
      emit({.opcode = Opcode::CountBuiltin, .rewrites = state_.rewrites - rewrites});
    state_.rewrites = rewrites;
  }

  int edge_to(int index, bool is_rare = false) {
    (is_rare || is_cold_ || index >= first_cold_ ? cold_ : hot_).push_back({index, state_, new_label()});
    return labels_ - 1;
  }

  // Goes to the block's version for this state. False if its code exists already.
  bool arrive(int index) {
    const std::vector<Register>& live = code_[index].live;
    std::erase_if(state_.facts,
                  [&](const Fact& each) { return !std::ranges::binary_search(live, each.subject); });
    std::vector<Edge>& versions = versions_[index];
    const bool may_add = !is_cold_ && !is_retried_[index] && versions.size() < most_versions;
    const Edge* best = nullptr;
    for (const Edge& version : versions) {
      if (!state_.implies(version.state) || (may_add && !version.state.implies(state_))) continue;
      if (best == nullptr || version.state.facts.size() > best->state.facts.size()) best = &version;
    }
    if (best != nullptr) {
      count_down_to(best->state.rewrites);
      emit({.opcode = Opcode::Jump, .jump = best->label});
      return false;
    }
    if (!may_add) state_.facts.clear();
    place(versions.emplace_back(Edge{index, state_, new_label()}).label);
    return true;
  }

  // Whether a test passes, if the state decides that.
  std::optional<bool> outcome_of(const Instruction& test, Operand a, Operand b) const {
    const bool are_constant = !a.is_register() && !b.is_register();
    const auto left = static_cast<std::int64_t>(a.term().bits());
    const auto right = static_cast<std::int64_t>(b.term().bits());
    switch (test.opcode) {
      case Opcode::JumpIfSame: return are_constant ? std::optional(a != b) : std::nullopt;
      case Opcode::JumpUnlessSame:
      case Opcode::JumpUnlessEqual: return are_constant ? std::optional(a == b) : std::nullopt;
      case Opcode::JumpUnlessLess: return are_constant ? std::optional(left < right) : std::nullopt;
      case Opcode::JumpUnlessLessEqual: return are_constant ? std::optional(left <= right) : std::nullopt;
      case Opcode::JumpUnlessSmall:
        return are_constant || state_.is_small(a) ? std::optional(state_.is_small(a)) : std::nullopt;
      case Opcode::JumpUnlessFlag: return lacks_flag(test, a) ? std::optional(false) : std::nullopt;
      case Opcode::JumpUnlessSort:
        if (are_constant && !a.term().is_unsettled()) return test.admitted.contains(store_.sort_of(a.term()));
        if (!state_.is_small(a)) return std::nullopt;
        if (admits(test, data_.zero) && admits(test, data_.positive) && admits(test, data_.negative))
          return true;
        if (!test.admitted.contains(data_.zero) && !test.admitted.contains(data_.positive) &&
            !test.admitted.contains(data_.negative)) {
          return false;
        }
        return std::nullopt;
      default: return std::nullopt;
    }
  }

  static bool admits(const Instruction& test, SortId sort) {
    return test.admitted.contains(sort) || !test.possible.front().contains(sort);
  }

  bool lacks_flag(const Instruction& instruction, Operand a) const {
    return state_.is_small(a) ||
           (!a.is_register() && !(a.term().is_node() && a.term().node()->has(instruction.flag)));
  }

  // A test for the sort of integers, on a register that arithmetic will test again, asks first if it is
  // small.
  bool foretells_small(const Instruction& test) const {
    return test.opcode == Opcode::JumpUnlessSort && !is_cold_ && state_.find(test.a) == nullptr &&
           test.admitted.contains(data_.positive) && !test.admitted.contains(data_.handle) &&
           test.admitted.members().size() <= 8 && std::ranges::count(tested_for_small_, test.a) > 0;
  }

  void assign(Register target, Operand value) {
    emit({.opcode = Opcode::Move, .target = target, .a = value});
    if (!value.is_register() && value.term()) {
      state_.learn(target, value.term());
    } else if (state_.is_small(value)) {
      state_.learn(target);
    } else {
      state_.forget(target);
    }
  }

  std::optional<int> go_to(int index) {
    if (is_cold_ || index < first_cold_) return index;
    emit({.opcode = Opcode::Jump, .jump = edge_to(index)});
    return std::nullopt;
  }

  // Emits one instruction, and gives the next on this path.
  std::optional<int> step(int index, bool has_arrived) {
    if (!has_arrived && arrivals_[index] > 1 && !arrive(index)) return std::nullopt;
    const Instruction& instruction = code_[index];
    if (foretells_small(instruction)) {
      emit({.opcode = Opcode::JumpUnlessSmall, .jump = edge_to(index, true), .a = instruction.a});
      state_.learn(instruction.a.number());
    }
    const Operand a = state_.resolve(instruction.a);
    if (const auto passes = outcome_of(instruction, a, state_.resolve(instruction.b)))
      return *passes ? index + 1 : go_to(instruction.jump);
    switch (instruction.opcode) {
      case Opcode::Label: return index + 1;
      case Opcode::Jump: return go_to(instruction.jump);
      case Opcode::CountBuiltin: state_.rewrites += instruction.rewrites; return index + 1;
      case Opcode::Move: assign(instruction.target, a); return index + 1;
      case Opcode::Demand:
        if (!lacks_flag(instruction, a)) break;
        assign(instruction.target, a);
        return index + 1;
      case Opcode::Switch:
        if (a.is_register() && !state_.is_small(a)) break;
        for (const Case& each : instruction.cases) {
          if (!a.is_register() && each.symbol == a.term().symbol()) return go_to(each.jump);
        }
        return go_to(instruction.jump);
      default: break;
    }
    return copy(index);
  }

  std::optional<int> copy(int index) {
    Instruction instruction = code_[index];
    const Opcode opcode = instruction.opcode;
    const bool needs_register = opcode == Opcode::Load || opcode == Opcode::Weaken ||
                                opcode == Opcode::Update || opcode == Opcode::JumpUnlessFlag ||
                                opcode == Opcode::JumpUnlessSort;
    if (!needs_register) instruction.a = state_.resolve(instruction.a);
    instruction.b = state_.resolve(instruction.b);
    for (Operand& operand : instruction.operands) operand = state_.resolve(operand);
    if (opcode == Opcode::JumpUnlessEqual &&
        (state_.is_small(instruction.a) || state_.is_small(instruction.b)))
      instruction.opcode = Opcode::JumpUnlessSame;
    if (opcode == Opcode::Count) instruction.rewrites += std::exchange(state_.rewrites, 0);
    if (opcode == Opcode::Return || opcode == Opcode::TailCall || opcode == Opcode::TailDemand)
      count_down_to(0);

    if (instruction.jump != no_jump) instruction.jump = edge_to(instruction.jump);
    // The case that followed the switch is taken up first, so it follows again.
    std::ranges::sort(instruction.cases, std::greater(), &Case::jump);
    for (Case& each : instruction.cases) each.jump = edge_to(each.jump);
    std::ranges::sort(instruction.cases, {}, &Case::symbol);

    if (opcode == Opcode::JumpUnlessSmall) state_.learn(instruction.a.number());
    state_.forget(instruction.target);
    if (opcode >= Opcode::Add && opcode <= Opcode::Remainder) state_.learn(instruction.target);
    emit(std::move(instruction));
    return falls_through(opcode) ? std::optional(index + 1) : std::nullopt;
  }

  Store& store_;
  const DataSyntax& data_;
  const std::vector<Instruction>& code_;
  int first_cold_;
  std::vector<int> arrivals_;
  std::vector<bool> is_retried_;
  std::vector<Operand> tested_for_small_;
  std::vector<std::vector<Edge>> versions_;
  std::vector<Edge> hot_;
  std::vector<Edge> cold_;
  std::vector<Instruction> result_;
  State state_;
  bool is_cold_ = false;
  int labels_ = 0;
};

}  // namespace

std::vector<Instruction> version_blocks(Store& store, const std::vector<Instruction>& code, int first_cold) {
  return Versioning(store, code, first_cold).run();
}

}  // namespace lazuli
