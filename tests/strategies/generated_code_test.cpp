// The memory that holds native code, as the system sees it.

#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "tests/support/loaded_module.h"

namespace lazuli::testing {
namespace {

// The bytes of executable memory that is no part of a program or library.
std::size_t examine_executable_memory() {
  std::size_t generated = 0;
  std::ifstream maps("/proc/self/maps");
  for (std::string line; std::getline(maps, line);) {
    std::size_t begin = 0;
    std::size_t end = 0;
    char dash = 0;
    std::string access, offset, device, inode, name;
    std::istringstream(line) >> std::hex >> begin >> dash >> end >> access >> offset >> device >> inode >>
        name;
    if (access[2] != 'x') continue;
    EXPECT_NE(access[1], 'w') << line;
    EXPECT_NE(access[3], 's') << "it could be written through another mapping: " << line;
    if (name.empty()) generated += end - begin;
  }
  return generated;
}

TEST(GeneratedCode, IsNeverWritableAndExecutableAtOnce) {
  constexpr int operators = 200;
  std::string text = "fmod CHAIN is pr NAT . op f0 : Nat -> Nat . eq f0(N:Nat) = N:Nat .\n";
  for (int number = 1; number <= operators; ++number) {
    const std::string name = "f" + std::to_string(number);
    text += "op " + name + " : Nat -> Nat . eq " + name + "(0) = 0 . eq " + name + "(s N:Nat) = 2 + f" +
            std::to_string(number - 1) + "(N:Nat) .\n";
  }
  LoadedModule module(text + "endfm");
  const std::size_t before = examine_executable_memory();
  auto rewriter = module.rewriter({.evaluator = Evaluator::Native});
  EXPECT_EQ(module.reduce(*rewriter, "f1(1)"), "NzNat: 2");
  const std::size_t at_first = examine_executable_memory();
  if (at_first == before) GTEST_SKIP() << "no native code is generated here";

  // Each procedure is compiled while its callers are running.
  EXPECT_EQ(module.reduce(*rewriter, "f200(200)"), "NzNat: 400");
  EXPECT_GT(examine_executable_memory(), at_first);
  rewriter.reset();
  EXPECT_EQ(examine_executable_memory(), before);
}

}  // namespace
}  // namespace lazuli::testing
