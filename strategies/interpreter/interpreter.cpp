// The stack grows upwards. A frame is its procedure's registers, and the word below them points to the
// instruction that called it, which says how large the caller's frame is and what in it is live.

#include "strategies/interpreter/interpreter.h"

#include <algorithm>

#include "engine/store/heap.h"
#include "strategies/call_stack.h"

namespace lazuli {
namespace {

Term value_of(const Term* frame, Operand operand) {
  return operand.is_register() ? frame[operand.number()] : operand.term();
}

bool has_flag(Term term, std::uint8_t flag) { return term.is_node() && term.node()->has(flag); }

std::int64_t signed_bits(Term term) { return static_cast<std::int64_t>(term.bits()); }

const Instruction* caller_of(const Term* frame) {
  return reinterpret_cast<const Instruction*>(frame[-1].bits());
}

// Works on the tagged words, 2a + 1 and 2b + 1. False if the result is not small.
template <Opcode Operation>
bool calculate(const Instruction* at, Term* frame) {
  const Term left = value_of(frame, at->a);
  const Term right = value_of(frame, at->b);
  std::int64_t bits = 0;
  if constexpr (Operation == Opcode::Add) {
    if (__builtin_add_overflow(signed_bits(left) - 1, signed_bits(right), &bits)) return false;
  } else if constexpr (Operation == Opcode::Subtract) {
    if (__builtin_sub_overflow(signed_bits(left), signed_bits(right), &bits)) return false;
  } else if constexpr (Operation == Opcode::Multiply) {
    if (__builtin_mul_overflow(signed_bits(left) - 1, right.small_value(), &bits)) return false;
  } else {
    if (right.small_value() == 0) return false;
    bits = Operation == Opcode::Quotient ? left.small_value() / right.small_value()
                                         : left.small_value() % right.small_value();
    if (__builtin_mul_overflow(bits, 2, &bits)) return false;
  }
  frame[at->target] = Term::from_bits(static_cast<std::uint64_t>(bits) | 1);
  return true;
}

// How far a Switch jumps.
int distance_for(const Instruction& instruction, SymbolId symbol) {
  const std::vector<Case>& cases = instruction.cases;
  auto found =
      std::partition_point(cases.begin(), cases.end(), [&](Case each) { return each.symbol < symbol; });
  const bool has_case = found != cases.end() && found->symbol == symbol;
  return instruction.distance + (has_case ? found->jump - instruction.jump : 0);
}

class Interpreter final : public Backend {
 public:
  explicit Interpreter(Program& program)
      : program_(program),
        store_(program.store()),
        heap_(store_.heap()),
        meter_(program.meter()),
        stack_(store_.watchdog().limits()),
        bottom_(reinterpret_cast<Term*>(stack_.begin()) + 1),
        limit_(reinterpret_cast<Term*>(stack_.end() - 2 * CallStack::headroom)) {}

  Term reduce(Term term) override { return term.is_suspended() ? start(term, Role::Force) : term; }
  Term settle(Term term) override { return term.is_unsettled() ? start(term, Role::Settle) : term; }

 private:
  Term start(Term term, Role role) {
    bottom_[-1] = Term();
    bottom_[0] = term;
    try {
      return run(entry_of(procedure_id(term.symbol(), role)), bottom_);
    } catch (...) {
      stack_.release();
      throw;
    }
  }

  const Instruction* entry_of(ProcedureId id) { return program_.procedure(id).code.data(); }

  const Instruction* callee_of(const Instruction* call) {
    if (call->callee == nullptr) call->callee = entry_of(call->number);
    return call->callee;
  }

  // The new arguments may be read from the registers that they replace.
  static void replace_arguments(const Instruction* call, Term* frame) {
    const Operand* operands = call->operands.data();
    const std::size_t count = call->operands.size();
    if (count > 4) {
      std::ranges::copy(gather(call, frame, frame + call->frame_size), frame);
      return;
    }
    const Term first = count > 0 ? value_of(frame, operands[0]) : Term();
    const Term second = count > 1 ? value_of(frame, operands[1]) : Term();
    const Term third = count > 2 ? value_of(frame, operands[2]) : Term();
    frame[3] = count > 3 ? value_of(frame, operands[3]) : Term();
    frame[2] = third;
    frame[1] = second;
    frame[0] = first;
  }

  void collect(const Instruction* at, Term* top) {
    auto roots = [&](TermVisitor visit) {
      for (Register live : at->live) visit(top[live]);
      Term* frame = top;
      while (const Instruction* call = caller_of(frame)) {
        frame -= call->frame_size + 1;
        for (Register live : call->saved) visit(frame[live]);
      }
    };
    heap_.collect(roots, (top - bottom_) * sizeof(Term));
  }

  [[noreturn]] void overflow(Term* frame) {
    std::map<SymbolId, std::uint64_t> frames;
    for (int sampled = 0; sampled < Meter::frames_sampled && caller_of(frame) != nullptr; ++sampled) {
      ++frames[caller_of(frame)->owner];
      frame -= caller_of(frame)->frame_size + 1;
    }
    meter_.stack_overflow(std::move(frames));
  }

  // The callee's frame, without its arguments.
  Term* push_frame(const Instruction* call, Term* frame) {
    if (frame > limit_) overflow(frame);
    Term* callee = frame + call->frame_size + 1;
    callee[-1] = Term::from_bits(reinterpret_cast<std::uint64_t>(call));
    return callee;
  }

  static std::span<Term> gather(const Instruction* at, const Term* frame, Term* place) {
    Term* next = place;
    for (Operand operand : at->operands) *next++ = value_of(frame, operand);
    return {place, next};
  }

  Term build(const Instruction* at, Term* frame) {
    if (heap_.wants_collection()) collect(at, frame);
    Node* node = heap_.allocate(1 + at->operands.size());
    gather(at, frame, node->fields());
    Node header = at->header;
    header.sort = at->sorts->run([&](int index) { return store_.sort_of(node->fields()[index]); });
    *node = header;
    return Term(node);
  }

  Term serve(const Instruction* at, Term* frame) {
    if (heap_.wants_collection()) collect(at, frame);
    return at->service(gather(at, frame, frame + at->frame_size));
  }

  void update(const Instruction* at, const Term* frame) {
    Node* node = Term::from_bits(value_of(frame, at->a).bits() - weak_tag).node();
    if (node->has(Node::suspended)) heap_.set_normal_form(node, value_of(frame, at->b));
  }

  Term run(const Instruction* at, Term* frame);

  Program& program_;
  Store& store_;
  Heap& heap_;
  Meter& meter_;
  CallStack stack_;
  Term* bottom_;
  Term* limit_;
};

// Each instruction jumps straight to the next one's handler, which the processor predicts far better than
// one shared `switch`.
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a statement.
#define NEXT(distance) goto* handlers[static_cast<int>((at += (distance))->opcode)]
#define JUMP_UNLESS(holds) \
  if (holds) NEXT(1);      \
  NEXT(at->distance)
#define SET(value)             \
  frame[at->target] = (value); \
  NEXT(1)

Term Interpreter::run(const Instruction* at, Term* frame) {
  // In the order of Opcode.
  static const void* const handlers[] = {
      &&move,        &&load,        &&build,        &&fetch,        &&call,
      &&tail_call,   &&demand,      &&tail_demand,  &&return_value, &&serve,
      &&jump,        &&choose,      &&if_same,      &&unless_same,  &&unless_equal,
      &&unless_flag, &&unless_sort, &&unless_small, &&unless_less,  &&unless_less_equal,
      &&add,         &&subtract,    &&multiply,     &&quotient,     &&remainder,
      &&weaken,      &&update,      &&count,        &&count_builtin};
  static_assert(std::size(handlers) == static_cast<std::size_t>(Opcode::Label));
  Term term;
  NEXT(0);

move:
  SET(value_of(frame, at->a));
load:
  SET(frame[at->a.number()].argument(static_cast<int>(at->number)));
build:
  SET(build(at, frame));
fetch:
  SET(program_.results()[at->number]);
call : {
  Term* callee = push_frame(at, frame);
  gather(at, frame, callee);
  frame = callee;
  at = callee_of(at);
  NEXT(0);
}
tail_call:
  replace_arguments(at, frame);
  at = callee_of(at);
  NEXT(0);
demand:
  term = value_of(frame, at->a);
  if (!has_flag(term, at->flag)) {
    SET(term);
  }
  frame = push_frame(at, frame);
enter_by_symbol:
  frame[0] = term;
  at = entry_of(procedure_id(term.symbol(), at->role));
  NEXT(0);
tail_demand:
  term = value_of(frame, at->a);
  if (has_flag(term, at->flag)) goto enter_by_symbol;
return_value:
  term = value_of(frame, at->a);
  at = caller_of(frame);
  if (at == nullptr) return term;
  frame -= at->frame_size + 1;
  SET(term);
serve:
  term = serve(at, frame);
  if (!term && at->jump != no_jump) NEXT(at->distance);
  SET(term);
jump:
  NEXT(at->distance);
choose:
  term = frame[at->a.number()];
  if (term.symbol() == at->number) NEXT(1);
  NEXT(distance_for(*at, term.symbol()));
if_same:
  JUMP_UNLESS(value_of(frame, at->a) != value_of(frame, at->b));
unless_same:
  JUMP_UNLESS(value_of(frame, at->a) == value_of(frame, at->b));
unless_equal:
  JUMP_UNLESS(store_.equal(value_of(frame, at->a), value_of(frame, at->b)));
unless_flag:
  JUMP_UNLESS(has_flag(frame[at->a.number()], at->flag));
unless_sort:
  JUMP_UNLESS(at->admitted.contains(store_.sort_of(frame[at->a.number()])));
unless_small:
  JUMP_UNLESS(frame[at->a.number()].is_small());
unless_less:
  JUMP_UNLESS(signed_bits(value_of(frame, at->a)) < signed_bits(value_of(frame, at->b)));
unless_less_equal:
  JUMP_UNLESS(signed_bits(value_of(frame, at->a)) <= signed_bits(value_of(frame, at->b)));
add:
  JUMP_UNLESS(calculate<Opcode::Add>(at, frame));
subtract:
  JUMP_UNLESS(calculate<Opcode::Subtract>(at, frame));
multiply:
  JUMP_UNLESS(calculate<Opcode::Multiply>(at, frame));
quotient:
  JUMP_UNLESS(calculate<Opcode::Quotient>(at, frame));
remainder:
  JUMP_UNLESS(calculate<Opcode::Remainder>(at, frame));
weaken:
  SET(Term::from_bits(frame[at->a.number()].bits() + weak_tag));
update:
  update(at, frame);
  NEXT(1);
count:
  if (at->counter != nullptr) ++*at->counter;
  meter_.count(at->number, at->rewrites);
  NEXT(1);
count_builtin:
  meter_.fuel -= at->rewrites;
  NEXT(1);
}

#undef NEXT
#undef JUMP_UNLESS
#undef SET

}  // namespace

std::unique_ptr<Backend> make_interpreter(Program& program) { return std::make_unique<Interpreter>(program); }

}  // namespace lazuli
