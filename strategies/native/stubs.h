#pragma once

#include "strategies/native/convention.h"

namespace lazuli::native {

using RequestHandler = std::uint64_t (*)(Context* context, Request request, const void* subject);
using EnterFunction = std::uint64_t (*)(Context* context, const void** entry, std::uint64_t term,
                                        char* stack);

// The code between C++ and generated code.
struct StubLabels {
  asmjit::Label enter;  // An EnterFunction.
  asmjit::Label
      request;  // Calls the handler on the C stack. It keeps no value register; the answer is in rax.
  asmjit::Label compile;  // Stands in for a procedure; rax points to its entry.
};

StubLabels emit_stubs(x86::Assembler& assembler, RequestHandler handler);

}  // namespace lazuli::native
