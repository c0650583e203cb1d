#pragma once

// The manual page and the shells' completions. They are written from the parser's own description of the
// command line, so that they cannot go stale.

#include <ostream>
#include <string>
#include <vector>

namespace lazuli {

struct OptionHelp {
  std::vector<std::string> names;  // With their dashes; none for a positional argument.
  std::string value;               // As in "FILE"; empty for a flag.
  std::vector<std::string> choices;
  std::string description;
  bool repeats = false;

  bool is_positional() const { return names.empty(); }
  bool takes_path() const { return value == "FILE" || value == "FOLDER"; }
};

struct CommandHelp {
  std::string name;
  std::string description;
  std::string footer;  // Prose, and indented lines that are to be kept as they are.
  std::vector<OptionHelp> options;
  std::vector<CommandHelp> commands;

  bool takes_files() const {
    for (const OptionHelp& option : options) {
      if (option.is_positional() && option.takes_path()) return true;
    }
    return false;
  }
};

void write_manual_page(const CommandHelp& program, std::ostream& out);
void write_bash_completion(const CommandHelp& program, std::ostream& out);
void write_zsh_completion(const CommandHelp& program, std::ostream& out);
void write_fish_completion(const CommandHelp& program, std::ostream& out);

}  // namespace lazuli
