#include "engine/store/region.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <new>

namespace lazuli {
namespace {

constexpr std::size_t smallest_region = std::size_t{1} << 20;

void advise(char* from, char* to, int advice) {
  const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  const std::uintptr_t first = (reinterpret_cast<std::uintptr_t>(from) + page - 1) / page * page;
  const std::uintptr_t last = reinterpret_cast<std::uintptr_t>(to) / page * page;
  if (first < last) madvise(reinterpret_cast<void*>(first), last - first, advice);
}

}  // namespace

Region::Region(std::size_t wanted) : size_(std::max(wanted, smallest_region)) {
  for (; size_ >= smallest_region; size_ /= 2) {
    size_ = size_ / smallest_region * smallest_region;
    void* address =
        mmap(nullptr, size_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (address != MAP_FAILED) {
      begin_ = static_cast<char*>(address);
      return;
    }
  }
  throw std::bad_alloc();
}

Region::~Region() { munmap(begin_, size_); }

void Region::release(char* from, char* to) { advise(from, to, MADV_DONTNEED); }

void Region::expect_bulk_use([[maybe_unused]] char* from, [[maybe_unused]] char* to) {
#ifdef MADV_HUGEPAGE
  advise(from, to, MADV_HUGEPAGE);
#endif
}

Limits attainable(Limits limits) {
  const auto physical = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  limits.max_memory = std::min(limits.max_memory, physical / 4 * 3);
  for (auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit allowed{};
    if (getrlimit(resource, &allowed) != 0 || allowed.rlim_cur == RLIM_INFINITY) continue;
    // The three young spaces, the stack and the old space may each need this many addresses.
    limits.max_memory = std::min<std::size_t>(limits.max_memory, allowed.rlim_cur / 8);
  }
  limits.max_stack = std::min(limits.max_stack, limits.max_memory);
  return limits;
}

}  // namespace lazuli
