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

std::int64_t signed_bits(Term term) { return static_cast<std::int64_t>(term.bits()); }

const Instruction* caller_of(const Term* frame) {
  return reinterpret_cast<const Instruction*>(frame[-1].bits());
}

// Works on the tagged words, 2a + 1 and 2b + 1. False if the result is not small.
template <Opcode Operation>
bool calculate(Term left, Term right, Term& result) {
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
  result = Term::from_bits(static_cast<std::uint64_t>(bits) | 1);
  return true;
}

// How far a Switch jumps.
int distance_for(const Instruction& instruction, SymbolId symbol) {
  const std::vector<Case>& cases = instruction.cases;
  auto candidate = cases.begin();
  if (cases.size() > 8) {
    candidate =
        std::partition_point(cases.begin(), cases.end(), [&](Case each) { return each.symbol < symbol; });
  }
  for (; candidate != cases.end() && candidate->symbol <= symbol; ++candidate) {
    if (candidate->symbol == symbol) return instruction.distance + candidate->jump - instruction.jump;
  }
  return instruction.distance;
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

Term Interpreter::run(const Instruction* at, Term* frame) {
  auto a = [&] { return value_of(frame, at->a); };
  auto b = [&] { return value_of(frame, at->b); };
  auto set = [&](Term value) {
    frame[at->target] = value;
    ++at;
  };
  auto jump_unless = [&](bool holds) {
    if (holds) [[likely]] {
      ++at;
    } else {
      at += at->distance;
    }
  };
  auto has_flag = [&](Term term) { return term.is_node() && term.node()->has(at->flag); };

  for (;;) {
    switch (at->opcode) {
      case Opcode::Move: set(a()); break;
      case Opcode::Load: set(frame[at->a.number()].argument(static_cast<int>(at->number))); break;
      case Opcode::Build: set(build(at, frame)); break;
      case Opcode::Fetch: set(program_.results()[at->number]); break;
      case Opcode::Call: {
        Term* callee = push_frame(at, frame);
        gather(at, frame, callee);
        frame = callee;
        at = entry_of(at->number);
        break;
      }
      case Opcode::TailCall: {
        Term* argument = frame;
        for (Term value : gather(at, frame, frame + at->frame_size)) *argument++ = value;
        at = entry_of(at->number);
        break;
      }
      case Opcode::Demand: {
        const Term term = a();
        if (!has_flag(term)) {
          set(term);
          break;
        }
        frame = push_frame(at, frame);
        frame[0] = term;
        at = entry_of(procedure_id(term.symbol(), at->role));
        break;
      }
      case Opcode::TailDemand:
        if (const Term term = a(); has_flag(term)) {
          frame[0] = term;
          at = entry_of(procedure_id(term.symbol(), at->role));
          break;
        }
        [[fallthrough]];
      case Opcode::Return: {
        const Term result = a();
        at = caller_of(frame);
        if (at == nullptr) return result;
        frame -= at->frame_size + 1;
        set(result);
        break;
      }
      case Opcode::Serve: {
        const Term result = serve(at, frame);
        if (result) frame[at->target] = result;
        jump_unless(result || at->jump == no_jump);
        break;
      }
      case Opcode::Jump: at += at->distance; break;
      case Opcode::Switch: at += distance_for(*at, frame[at->a.number()].symbol()); break;
      case Opcode::JumpIfSame: jump_unless(a() != b()); break;
      case Opcode::JumpUnlessSame: jump_unless(a() == b()); break;
      case Opcode::JumpUnlessEqual: jump_unless(store_.equal(a(), b())); break;
      case Opcode::JumpUnlessFlag: jump_unless(has_flag(a())); break;
      case Opcode::JumpUnlessSort: jump_unless(at->admitted.contains(store_.sort_of(a()))); break;
      case Opcode::JumpUnlessSmall: jump_unless(a().is_small()); break;
      case Opcode::JumpUnlessLess: jump_unless(signed_bits(a()) < signed_bits(b())); break;
      case Opcode::JumpUnlessLessEqual: jump_unless(signed_bits(a()) <= signed_bits(b())); break;
      case Opcode::Add: jump_unless(calculate<Opcode::Add>(a(), b(), frame[at->target])); break;
      case Opcode::Subtract: jump_unless(calculate<Opcode::Subtract>(a(), b(), frame[at->target])); break;
      case Opcode::Multiply: jump_unless(calculate<Opcode::Multiply>(a(), b(), frame[at->target])); break;
      case Opcode::Quotient: jump_unless(calculate<Opcode::Quotient>(a(), b(), frame[at->target])); break;
      case Opcode::Remainder: jump_unless(calculate<Opcode::Remainder>(a(), b(), frame[at->target])); break;
      case Opcode::Weaken: set(Term::from_bits(a().bits() + weak_tag)); break;
      case Opcode::Update: update(at++, frame); break;
      case Opcode::Count:
        if (at->counter != nullptr) ++*at->counter;
        meter_.count(at->number);
        ++at;
        break;
      case Opcode::CountBuiltin:
        --meter_.fuel;
        ++at;
        break;
      default: __builtin_unreachable();
    }
  }
}

}  // namespace

std::unique_ptr<Backend> make_interpreter(Program& program) { return std::make_unique<Interpreter>(program); }

}  // namespace lazuli
