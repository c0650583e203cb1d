#pragma once

#include <asmjit/core.h>

#include <deque>

#include "engine/store/region.h"

namespace lazuli::native {

// The memory of one rewriter's generated code. A page is writable only while code is copied to it, and is not
// executable then. asmjit's allocator would keep a second, writable mapping, and share it with a forked
// process.
class CodeSpace {
 public:
  // Returns where the code now is, or null if the system gives no executable memory.
  char* add(asmjit::CodeHolder& code);

 private:
  std::deque<Region> regions_;
  std::size_t used_ = 0;  // Of the last region.
};

}  // namespace lazuli::native
