#ifdef LAZULI_NATIVE

#include "strategies/native/code_space.h"

#include <sys/mman.h>
#include <unistd.h>

namespace lazuli::native {
namespace {

constexpr std::size_t cache_line = 64;

}  // namespace

char* CodeSpace::add(asmjit::CodeHolder& code) {
  if (code.flatten() != asmjit::kErrorOk || code.resolveUnresolvedLinks() != asmjit::kErrorOk) return nullptr;
  const std::size_t size = (code.codeSize() + cache_line - 1) / cache_line * cache_line;
  if (regions_.empty() || size > regions_.back().size() - used_) {
    regions_.emplace_back(2 * size);
    used_ = 0;
    if (regions_.back().size() < size) return nullptr;
  }
  char* const start = regions_.back().begin() + used_;
  const std::size_t into_page = used_ % sysconf(_SC_PAGESIZE);
  const auto protect = [&](int access) { return mprotect(start - into_page, into_page + size, access) == 0; };
  if (code.relocateToBase(reinterpret_cast<std::uintptr_t>(start)) != asmjit::kErrorOk ||
      !protect(PROT_READ | PROT_WRITE)) {
    return nullptr;
  }
  const bool is_copied = code.copyFlattenedData(start, size) == asmjit::kErrorOk;
  used_ += size;
  return protect(PROT_READ | PROT_EXEC) && is_copied ? start : nullptr;
}

}  // namespace lazuli::native

#endif
