#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace lazuli::testing {

struct ProgramResult {
  int status = 0;  // 128 and the signal's number, if one ended it.
  std::string out;
  std::string errors;
};

// Runs the built `lazuli` in the project's root.
ProgramResult run_program(const std::vector<std::string>& arguments, const std::string& input = "");

// Runs a command of bash in the project's root. There `lazuli` is the built program.
ProgramResult run_shell(const std::string& command, const std::string& input = "");

// Holds the built program, and so belongs on PATH.
std::filesystem::path program_folder();

}  // namespace lazuli::testing
