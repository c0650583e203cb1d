#include "cli/command_line.h"

int main(int argc, char** argv) {
  return static_cast<int>(lazuli::run_command_line({argv + 1, argv + argc}));
}
