#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>

#include "cli/manual/manual.h"

namespace lazuli {
namespace {

// Where nothing is offered, `-o default` offers files.
void write_bash_case(const std::string& pattern, const CommandHelp& command, std::ostream& out) {
  std::vector<std::string> names;
  out << "    " << pattern << ")\n      case $previous in\n";
  for (const OptionHelp& option : command.options) {
    names.insert(names.end(), option.names.begin(), option.names.end());
    if (option.is_positional() || option.value.empty()) continue;
    const std::string action = option.takes_path() ? "return"
                               : option.choices.empty()
                                   ? "compopt +o default 2>/dev/null; return"
                                   : "words='" + absl::StrJoin(option.choices, " ") + "'";
    out << absl::StrFormat("        %s) %s ;;\n", absl::StrJoin(option.names, "|"), action);
  }
  out << absl::StrFormat("        *) [[ $word == -* ]] && words='%s' ;;\n      esac ;;\n",
                         absl::StrJoin(names, " "));
}

std::string in_zsh_quotes(const std::string& text) {
  return absl::StrReplaceAll(text, {{"'", "'\\''"}, {"[", "\\["}, {"]", "\\]"}, {":", "\\:"}});
}

void write_zsh_arguments(const CommandHelp& command, std::ostream& out) {
  out << "_arguments";
  for (const OptionHelp& option : command.options) {
    // An empty list offers nothing, and unlike a bare message it lets options complete in its place.
    std::string action = "(" + absl::StrJoin(option.choices, " ") + ")";
    if (option.takes_path()) action = option.value == "FOLDER" ? "_files -/" : "_files";
    const std::string value = option.value.empty() ? "" : ":" + option.value + ":" + action;
    const char* star = option.repeats ? "*" : "";
    if (option.is_positional()) out << absl::StrFormat(" \\\n    '%s%s'", star, value);
    for (const std::string& name : option.names)
      out << absl::StrFormat(" \\\n    '%s%s[%s]%s'", star, name, in_zsh_quotes(option.description), value);
  }
}

std::string in_fish_quotes(const std::string& text) {
  return "'" + absl::StrReplaceAll(text, {{"\\", "\\\\"}, {"'", "\\'"}}) + "'";
}

void write_fish_options(const std::string& condition, const CommandHelp& command, std::ostream& out) {
  for (const OptionHelp& option : command.options) {
    if (option.is_positional()) continue;
    out << "complete -c lazuli -n " << condition;
    for (const std::string& name : option.names)
      out << (name.starts_with("--") ? " -l " + name.substr(2) : " -s " + name.substr(1));
    if (!option.value.empty()) out << (option.takes_path() ? " -r -F" : " -x");
    if (!option.choices.empty()) out << " -a " << in_fish_quotes(absl::StrJoin(option.choices, " "));
    out << " -d " << in_fish_quotes(option.description) << '\n';
  }
}

}  // namespace

void write_bash_completion(const CommandHelp& program, std::ostream& out) {
  out << "_lazuli() {\n  local word=$2 previous=$3 words=\n  COMPREPLY=()\n  case ${COMP_WORDS[1]} in\n";
  std::vector<std::string> commands;
  for (const CommandHelp& command : program.commands) {
    commands.push_back(command.name);
    write_bash_case(command.name, command, out);
  }
  write_bash_case("*", program, out);
  out << absl::StrFormat(R"sh(  esac
  if ((COMP_CWORD == 1)); then words+=' %s'; fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _lazuli lazuli
)sh",
                         absl::StrJoin(commands, " "));
}

void write_zsh_completion(const CommandHelp& program, std::ostream& out) {
  out << "#compdef lazuli\nlocal -a subcommands=(\n";
  for (const CommandHelp& command : program.commands)
    out << absl::StrFormat("  '%s:%s'\n", command.name, in_zsh_quotes(command.description));
  out << ")\nif ((CURRENT == 2)) && [[ $PREFIX != -* ]]; then\n"
         "  _describe command subcommands\n  _files\n  return\nfi\ncase $words[2] in\n";
  for (const CommandHelp& command : program.commands) {
    out << "  " << command.name << ") shift words; ((CURRENT--)); ";
    write_zsh_arguments(command, out);
    out << " ;;\n";
  }
  out << "  *) ";
  write_zsh_arguments(program, out);
  out << " '*:FILE:_files' ;;\nesac\n";
}

void write_fish_completion(const CommandHelp& program, std::ostream& out) {
  write_fish_options("__fish_use_subcommand", program, out);
  for (const CommandHelp& command : program.commands) {
    const std::string condition = in_fish_quotes("__fish_seen_subcommand_from " + command.name);
    out << absl::StrFormat("complete -c lazuli -n __fish_use_subcommand -a %s -d %s\n", command.name,
                           in_fish_quotes(command.description));
    if (!command.takes_files()) out << "complete -c lazuli -n " << condition << " -f\n";
    write_fish_options(condition, command, out);
  }
}

}  // namespace lazuli
