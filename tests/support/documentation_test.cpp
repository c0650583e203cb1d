// Runs every command that the manual shows in a `console` block, and compares the output that it shows.
// Also runs its modules, and follows its links.

#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <re2/re2.h>

#include <algorithm>
#include <span>

#include "tests/support/expectations.h"
#include "tests/support/files.h"
#include "tests/support/outcomes.h"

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

std::vector<std::string> all_pages() {
  std::vector<std::string> paths = files_below({"docs", "examples"}, ".md");
  if (std::filesystem::exists(project_root() / "README.md")) paths.emplace_back("README.md");
  paths.emplace_back("CONTRIBUTING.md");
  return paths;
}

std::vector<ShownCommand> all_commands() {
  std::vector<ShownCommand> commands;
  for (const std::string& path : all_pages()) collect(path, commands);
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

// A block that starts with a declaration is an excerpt, and cannot run alone.
TEST(DocumentedModules, RunAndGiveTheirResults) {
  int count = 0;
  for (const std::string& path : all_pages()) {
    const std::vector<std::string> blocks = absl::StrSplit(read_file(project_root() / path), "```");
    for (const std::string& block : blocks) {
      if (!block.starts_with("maude\nfmod ") && !block.starts_with("maude\nview ")) continue;
      const std::string text = block.substr(block.find('\n'));
      const bool extends_ocl = text.find("including OCL") != std::string::npos;
      const ProgramResult run = run_program({extends_ocl ? "ocl-spec/lazy.maude" : "run", "-"}, text);
      EXPECT_EQ(run.errors, "") << path;
      for (const std::string& line : lines_of(text)) {
        const std::size_t result = line.find("--- result ");
        if (result == std::string::npos) continue;
        EXPECT_TRUE(contains(run.out, line.substr(line.find("result ", result)) + "\n")) << path;
      }
      ++count;
    }
  }
  EXPECT_GT(count, 0);
}

TEST(DocumentedLinks, LeadToFilesAndHeadings) {
  const RE2 link(R"(\]\(([\w./-]*)(?:#([\w-]+))?\))");
  for (const std::filesystem::path path : all_pages()) {
    const std::string page = read_file(project_root() / path);
    re2::StringPiece rest = page;
    for (std::string file, anchor; RE2::FindAndConsume(&rest, link, &file, &anchor);) {
      const std::filesystem::path target = project_root() / (file.empty() ? path : path.parent_path() / file);
      ASSERT_TRUE(std::filesystem::exists(target)) << path << " links to " << file;
      if (anchor.empty()) continue;
      const auto is_its_heading = [&](std::string line) {
        RE2::GlobalReplace(&line, "[^\\w# -]", "");
        return RE2::FullMatch(absl::StrReplaceAll(line, {{" ", "-"}}), "(?i)#+-" + anchor);
      };
      EXPECT_TRUE(std::ranges::any_of(lines_of(read_file(target)), is_its_heading))
          << path << " links to #" << anchor;
    }
  }
}

}  // namespace
}  // namespace lazuli::testing
