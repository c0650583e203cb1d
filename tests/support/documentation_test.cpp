// Runs every command that the manual shows in a `console` block, and compares the output that it shows.

#include <gtest/gtest.h>

#include <span>

#include "tests/support/expectations.h"
#include "tests/support/files.h"
#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

struct ShownCommand {
  std::string place;
  std::string command;
  std::vector<std::string> output;
};

std::ostream& operator<<(std::ostream& out, const ShownCommand& shown) {
  return out << shown.place << ": " << shown.command;
}

void collect(const std::string& path, std::vector<ShownCommand>& commands) {
  bool in_block = false;
  bool in_command = false;
  int number = 0;
  for (const std::string& line : lines_of(read_file(project_root() / path))) {
    ++number;
    if (line.starts_with("```")) {
      in_block = line == "```console";
      in_command = false;
    } else if (in_block && line.starts_with("$ ")) {
      commands.push_back({path + ":" + std::to_string(number), line.substr(2)});
      in_command = true;
    } else if (in_command && commands.back().command.ends_with('\\')) {
      commands.back().command += "\n" + line;
    } else if (in_command) {
      commands.back().output.push_back(line);
    }
  }
}

std::vector<ShownCommand> all_commands() {
  std::vector<std::string> paths = files_below({"docs", "examples"}, ".md");
  if (std::filesystem::exists(project_root() / "README.md")) paths.emplace_back("README.md");
  paths.emplace_back("CONTRIBUTING.md");
  std::vector<ShownCommand> commands;
  for (const std::string& path : paths) collect(path, commands);
  std::erase_if(commands,
                [](const ShownCommand& shown) { return shown.command.starts_with("scripts/test"); });
  return commands;
}

std::string with_built_program(std::string command) {
  const std::string folder = "scripts/";
  for (std::size_t at = 0; (at = command.find(folder + "lazuli")) != std::string::npos;)
    command.erase(at, folder.size());
  return command;
}

// Times differ from run to run, and a line of three dots stands for any lines.
std::vector<std::string> as_comparable(std::vector<std::string> lines) {
  for (std::string& line : lines) {
    if (line.starts_with("rewrites: ") || line.starts_with("Decision time:"))
      line = line.substr(0, line.find(':'));
  }
  while (!lines.empty() && lines.back().empty()) lines.pop_back();
  return lines;
}

bool matches(std::span<const std::string> shown, std::span<const std::string> actual) {
  while (!shown.empty() && shown.front() != "...") {
    if (actual.empty() || actual.front() != shown.front()) return false;
    shown = shown.subspan(1);
    actual = actual.subspan(1);
  }
  if (shown.empty()) return actual.empty();
  for (std::size_t skipped = 0; skipped <= actual.size(); ++skipped) {
    if (matches(shown.subspan(1), actual.subspan(skipped))) return true;
  }
  return false;
}

class Documentation : public ::testing::TestWithParam<ShownCommand> {};

TEST_P(Documentation, ShowsWhatTheCommandPrints) {
  const ProgramResult result = run_shell("exec 2>&1\n" + with_built_program(GetParam().command));
  EXPECT_TRUE(matches(as_comparable(GetParam().output), as_comparable(lines_of(result.out))))
      << "it printed:\n"
      << result.out;
  EXPECT_LE(result.status, 3);
}

INSTANTIATE_TEST_SUITE_P(All, Documentation, ::testing::ValuesIn(all_commands()),
                         [](const auto& test) { return as_test_name(test.param.place); });

}  // namespace
}  // namespace lazuli::testing
