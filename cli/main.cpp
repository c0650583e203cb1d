#include <gmp.h>
#include <unistd.h>

#include <cstdlib>
#include <iostream>

#include "cli/command_line.h"

namespace {

// GMP cannot go on without the memory that it asks for, and by itself would abort. The limit on integers
// keeps it from coming to this, unless `ulimit -v` leaves hardly any room.
void* granted(void* block) {
  if (block != nullptr) return block;
  std::cerr << "lazuli: error: the system has no more memory to give\n";
  _exit(static_cast<int>(lazuli::ExitStatus::LimitReached));
}

}  // namespace

int main(int argc, char** argv) {
  mp_set_memory_functions([](std::size_t size) { return granted(std::malloc(size)); },
                          [](void* block, std::size_t /*old_size*/, std::size_t size) {
                            return granted(std::realloc(block, size));
                          },
                          nullptr);
  return static_cast<int>(lazuli::run_command_line({argv + 1, argv + argc}));
}
