#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>

#include <sstream>

#include "cli/manual/manual.h"

namespace lazuli {
namespace {

// Roff would turn some of these into typographic signs, which cannot be pasted into a shell.
std::string as_roff(const std::string& text) {
  const std::string escaped = absl::StrReplaceAll(
      text, {{"\\", "\\e"}, {"-", "\\-"}, {"'", "\\(aq"}, {"`", "\\(ga"}, {"^", "\\(ha"}, {"~", "\\(ti"}});
  return escaped.starts_with('.') ? "\\&" + escaped : escaped;
}

std::string usage_of(const OptionHelp& option) {
  std::string usage =
      option.is_positional() ? "" : "\\fB" + as_roff(absl::StrJoin(option.names, ", ")) + "\\fR";
  if (option.value.empty()) return usage;
  if (!usage.empty()) usage += " ";
  if (!option.choices.empty()) return usage + as_roff(absl::StrJoin(option.choices, "|"));
  return usage + "\\fI" + option.value + "\\fR" + (option.is_positional() && option.repeats ? "..." : "");
}

void write_options_and_footer(const CommandHelp& command, std::ostream& out) {
  for (const OptionHelp& option : command.options)
    out << ".TP\n" << usage_of(option) << '\n' << as_roff(option.description) << ".\n";
  out << ".PP\n";
  std::istringstream footer(command.footer);
  for (std::string line; std::getline(footer, line);) {
    if (line.starts_with(' ')) {
      out << ".EX\n" << as_roff(line) << "\n.EE\n";
    } else {
      out << (line.empty() ? ".PP" : as_roff(line)) << '\n';
    }
  }
}

}  // namespace

void write_manual_page(const CommandHelp& program, std::ostream& out) {
  out << ".\\\" -*- coding: UTF-8 -*-\n"
         ".TH LAZULI 1 \"\" \"Lazuli " LAZULI_VERSION
         "\" \"User Commands\"\n"
         ".SH NAME\nlazuli \\- rewrite terms with equations, and evaluate OCL lazily\n.SH SYNOPSIS\n";
  for (const CommandHelp& command : program.commands) {
    out << "\\fBlazuli " << command.name << "\\fR [\\fIOPTION\\fR]...";
    for (const OptionHelp& option : command.options) {
      if (option.is_positional()) out << ' ' << usage_of(option);
    }
    out << (&command == &program.commands.back() ? "\n" : "\n.br\n");
  }
  out << ".SH DESCRIPTION\n" << as_roff(program.description) << '\n';
  write_options_and_footer(program, out);
  out << ".SH COMMANDS\n";
  for (const CommandHelp& command : program.commands) {
    out << absl::StrFormat(".SS lazuli %s\n%s.\n", command.name, as_roff(command.description));
    write_options_and_footer(command, out);
  }
  out << ".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nUnless it is empty, nothing is coloured.\n"
         ".SH SEE ALSO\nThe full manual and the examples are in\n.I share/doc/lazuli\n"
         "below the prefix of the installation, such as\n.IR /usr .\n";
}

}  // namespace lazuli
