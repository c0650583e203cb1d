// libFuzzer's entry points. It leaves an argument such as --target=ocl to us.

#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <map>
#include <span>

#include "fuzz/targets.h"

namespace {

using Target = void (*)(std::string_view input);

Target chosen = nullptr;

}  // namespace

// NOLINTBEGIN(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
  using namespace lazuli::fuzz;
  const std::map<std::string, Target> targets = {{"maude", read_maude}, {"ocl", read_ocl},
                                                 {"use", read_use},     {"soil", read_soil},
                                                 {"xmi", read_xmi},     {"mola", read_mola}};
  for (const char* argument : std::span(*arguments, *count)) {
    for (const auto& [name, target] : targets) {
      if (argument == "--target=" + name) chosen = target;
    }
  }
  if (chosen != nullptr) return 0;
  std::cerr << "error: give one of";
  for (const auto& [name, target] : targets) std::cerr << " --target=" << name;
  std::cerr << '\n';
  std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  chosen({reinterpret_cast<const char*>(bytes), size});
  return 0;
}
// NOLINTEND(readability-identifier-naming)
