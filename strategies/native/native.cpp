#include "strategies/native/native.h"

#ifdef LAZULI_NATIVE

#include <cstring>
#include <exception>

#include "engine/store/heap.h"
#include "strategies/call_stack.h"
#include "strategies/native/code_space.h"
#include "strategies/native/stubs.h"
#include "strategies/native/translator.h"

namespace lazuli::native {
namespace {

class FailOnError final : public asmjit::ErrorHandler {
 public:
  void handleError(asmjit::Error /*error*/, const char* message, asmjit::BaseEmitter* /*origin*/) override {
    throw std::logic_error(std::string("native code could not be generated (try --no-jit): ") + message);
  }
};

class NativeBackend final : public Backend {
 public:
  explicit NativeBackend(Program& program)
      : program_(program),
        store_(program.store()),
        heap_(store_.heap()),
        meter_(program.meter()),
        stack_(store_.watchdog().limits()),
        context_(std::make_unique_for_overwrite<Context>()) {}

  // False if the system gives no executable memory.
  bool prepare() {
    asmjit::CodeHolder code;
    code.init(asmjit::Environment::host());
    x86::Assembler assembler(&code);
    const StubLabels labels = emit_stubs(assembler, handle);
    char* const stubs = code_.add(code);
    if (stubs == nullptr) return false;
    enter_ = reinterpret_cast<EnterFunction>(stubs + code.labelOffset(labels.enter));
    linkage_.compile_stub = stubs + code.labelOffset(labels.compile);
    linkage_.entries.assign(program_.procedure_count(), linkage_.compile_stub);
    context_->request_stub = stubs + code.labelOffset(labels.request);
    context_->stack_limit = stack_.begin() + 2 * CallStack::headroom;
    context_->results = program_.results();
    context_->backend = this;
    return true;
  }

  Term reduce(Term term) override { return term.is_suspended() ? start(term, Role::Force) : term; }
  Term settle(Term term) override { return term.is_unsettled() ? start(term, Role::Settle) : term; }

 private:
  Term start(Term term, Role role) {
    context_->has_failed = 0;
    hand_over();
    const std::uint64_t result = enter_(context_.get(), &linkage_.entries[procedure_id(term.symbol(), role)],
                                        term.bits(), stack_.end());
    take_back();
    if (context_->has_failed == 0) return Term::from_bits(result);
    stack_.release();
    std::rethrow_exception(std::exchange(failure_, nullptr));
  }

  void hand_over() {
    context_->top = heap_.top();
    context_->limit = heap_.limit();
    context_->fuel = meter_.fuel;
  }
  void take_back() {
    heap_.set_top(context_->top);
    meter_.fuel = context_->fuel;
  }

  // No exception can pass through generated code, so it waits here while that code is abandoned.
  static std::uint64_t handle(Context* context, Request request, const void* subject) {
    auto& self = *static_cast<NativeBackend*>(context->backend);
    self.take_back();
    std::uint64_t answer = 0;
    try {
      answer = self.answer(request, subject);
    } catch (...) {
      self.failure_ = std::current_exception();
      context->has_failed = 1;
    }
    self.hand_over();
    return answer;
  }

  std::uint64_t answer(Request request, const void* subject) {
    const auto* instruction = static_cast<const Instruction*>(subject);
    Term* operands = reinterpret_cast<Term*>(context_->operands.data());
    if (request == Request::Serve) {
      const std::span arguments(operands, instruction->operands.size());
      if (heap_.wants_collection()) collect(arguments);
      return instruction->service(arguments).bits();
    }
    switch (request) {
      case Request::Compile:
        return compile(static_cast<const void* const*>(subject) - linkage_.entries.data());
      case Request::Equal: return store_.equal(operands[0], operands[1]) ? 1 : 0;
      case Request::Collect: collect({}); break;
      case Request::Remember: heap_.remember(Term::from_bits(operands[0].bits() - weak_tag).node()); break;
      case Request::Refuel: meter_.refuel(instruction->number); break;
      default: overflow();
    }
    return 0;
  }

  // Out of line, like the other rare requests, so that a service does not pay for their frames.
  [[gnu::noinline]] std::uint64_t compile(ProcedureId id) {
    const Procedure& procedure = program_.procedure(id);
    FailOnError errors;
    asmjit::CodeHolder code;
    code.init(asmjit::Environment::host());
    code.setErrorHandler(&errors);
    x86::Assembler assembler(&code);
    Translator(assembler, linkage_, store_, procedure).translate();
    void* const entry = code_.add(code);
    if (entry == nullptr) throw std::bad_alloc();
    linkage_.entries[id] = entry;
    return reinterpret_cast<std::uint64_t>(entry);
  }

  // Calls `visit(layout, words)` for each frame, innermost first, while it returns true.
  template <typename Visit>
  void walk_stack(Visit visit) {
    const Term* const last_return = reinterpret_cast<Term*>(stack_.end()) - 1;
    for (Term* return_address = context_->stack_pointer; return_address != last_return;) {
      std::uint32_t number = 0;
      std::memcpy(&number, reinterpret_cast<const char*>(return_address->bits()) + layout_number_offset,
                  sizeof number);
      const FrameLayout& layout = linkage_.layouts[number];
      if (!visit(layout, return_address + 1)) return;
      return_address += 1 + layout.words;
    }
  }

  [[gnu::noinline]] void collect(std::span<Term> operands) {
    auto roots = [&](TermVisitor visit) {
      for (Term& operand : operands) visit(operand);
      walk_stack([&](const FrameLayout& layout, Term* words) {
        for (int live : layout.live) visit(words[live]);
        return true;
      });
    };
    heap_.collect(roots, stack_.end() - reinterpret_cast<char*>(context_->stack_pointer));
  }

  [[noreturn, gnu::noinline]] void overflow() {
    std::map<SymbolId, std::uint64_t> frames;
    int sampled = 0;
    walk_stack([&](const FrameLayout& layout, Term* /*words*/) {
      ++frames[layout.owner];
      return ++sampled < Meter::frames_sampled;
    });
    meter_.stack_overflow(std::move(frames));
  }

  Program& program_;
  Store& store_;
  Heap& heap_;
  Meter& meter_;
  CallStack stack_;
  CodeSpace code_;
  Linkage linkage_;
  std::unique_ptr<Context> context_;
  EnterFunction enter_ = nullptr;
  std::exception_ptr failure_;
};

}  // namespace
}  // namespace lazuli::native

std::unique_ptr<lazuli::Backend> lazuli::make_native_backend(Program& program) {
  auto backend = std::make_unique<native::NativeBackend>(program);
  if (!backend->prepare()) return nullptr;
  return backend;
}

#else

std::unique_ptr<lazuli::Backend> lazuli::make_native_backend(Program& /*program*/) { return nullptr; }

#endif
