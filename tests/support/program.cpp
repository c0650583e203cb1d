#include "tests/support/program.h"

#include <sys/wait.h>

#include <cstdlib>

#include "tests/support/files.h"

namespace lazuli::testing {
namespace {

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return word + "'";
}

}  // namespace

std::filesystem::path program_folder() { return program_path().parent_path(); }

ProgramResult run_program(const std::vector<std::string>& arguments, const std::string& input) {
  std::string command = "lazuli";
  for (const std::string& argument : arguments) command += " " + shell_word(argument);
  return run_shell(command, input);
}

ProgramResult run_shell(const std::string& command, const std::string& input) {
  const TemporaryFolder folder;
  const std::string out = folder.path() / "out";
  const std::string errors = folder.path() / "errors";
  // The time limit only keeps a fault from hanging the whole run.
  const std::string line =
      "cd " + shell_word(project_root()) + " && PATH=" + shell_word(program_folder()) +
      ":$PATH timeout --foreground 300 bash " + shell_word(folder.write("command", command)) + " <" +
      shell_word(folder.write("input", input)) + " >" + shell_word(out) + " 2>" + shell_word(errors);
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_file(out),
          read_file(errors)};
}

}  // namespace lazuli::testing
