#include "cli/ocl_prompt.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <iostream>

#include "cli/line_editor.h"
#include "ocl/syntax/parser.h"

namespace lazuli {
namespace {

constexpr const char* prompt_help = R"(Type an OCL expression; an unfinished one goes on on the next line. Or:
  :type EXPR         show its type
  :term EXPR         show the equations that it becomes
  :load FILE         load an .ocl or .maude file, or load it again
  :strict [on|off]   switch between lazy and strict evaluation
  :take N|all        print at most N elements of each collection
  :stats [on|off]    report rewrites and the calls of each iterator
  :quit              leave; so does Ctrl-D
)";

std::vector<std::string> command_names() {
  return {":type", ":term", ":load", ":strict", ":take", ":stats", ":help", ":quit"};
}

std::string trimmed(std::string text) {
  absl::StripAsciiWhitespace(&text);
  return text;
}

// Whether the text holds no token, or ends before its expression does.
enum class Progress { Blank, Unfinished, Finished };

Progress progress_of(const std::string& text, ocl::Dialect dialect) {
  ocl::Parser parser(ocl::whole(expression_source(text)), dialect);
  if (parser.scanner().peek().kind == ocl::Token::Kind::End) return Progress::Blank;
  try {
    parser.expression();
  } catch (const ocl::Refusal&) {
    if (parser.scanner().peek().kind == ocl::Token::Kind::End) return Progress::Unfinished;
  }
  return Progress::Finished;
}

class Prompt {
 public:
  explicit Prompt(OclWorkspace workspace)
      : workspace_(std::move(workspace)),
        editor_("ocl", ".>({,|", [this](std::string_view line, std::string_view) { return complete(line); }) {
  }

  ExitStatus run() {
    if (editor_.is_interactive()) std::cout << "Lazuli's OCL prompt. Type :help for help.\n";
    std::string pending;
    while (std::cout) {
      const char* const mode = workspace_.options().strict ? "strict> " : "ocl> ";
      const LineEditor::Input input = editor_.read(pending.empty() ? mode : "...> ");
      const std::string line = trimmed(input.line);
      if (input.outcome == LineEditor::Outcome::End || line == ":quit" || line == ":q") break;
      if (input.outcome == LineEditor::Outcome::Interrupted) {
        pending.clear();
      } else if (pending.empty() && line.starts_with(":")) {
        const std::size_t space = std::min(line.find_first_of(" \t"), line.size());
        note(command(line.substr(0, space), trimmed(line.substr(space))));
      } else {
        pending += input.line + "\n";
        const Progress progress = progress_of(pending, workspace_.compiler().dialect());
        if (progress == Progress::Unfinished && !line.empty()) continue;
        if (progress != Progress::Blank) evaluate(pending);
        pending.clear();
      }
    }
    if (!pending.empty()) evaluate(pending);
    return editor_.is_interactive() ? ExitStatus::Done : worst_;
  }

 private:
  void note(ExitStatus status) { worst_ = std::max(worst_, status); }
  void evaluate(const std::string& text) {
    note(workspace_.answer(expression_source(text), editor_.interrupt_flag()));
  }

  std::vector<std::string> complete(std::string_view line) const {
    if (line.starts_with(":") && line.find(' ') == std::string_view::npos) return command_names();
    std::vector<std::string> names = ocl::built_in_type_names();
    names.emplace_back("iterate");
    for (const ocl::OperationPtr& operation : workspace_.compiler().catalog().all()) {
      if (absl::ascii_isalpha(operation->name[0])) names.push_back(operation->name);
    }
    std::ranges::sort(names);
    names.erase(std::unique(names.begin(), names.end()), names.end());
    return names;
  }

  static ExitStatus complain(const std::string& message) {
    Diagnostics diagnostics;
    diagnostics.error({}, message);
    print_diagnostics(diagnostics);
    return ExitStatus::BadInput;
  }

  ExitStatus command(const std::string& name, const std::string& argument) {
    if (name == ":type") return workspace_.show(expression_source(argument), OclWorkspace::View::Type);
    if (name == ":term") return workspace_.show(expression_source(argument), OclWorkspace::View::Equations);
    if (name == ":help") {
      std::cout << prompt_help;
      return ExitStatus::Done;
    }
    OclOptions options = workspace_.options();
    if (name == ":load") {
      if (argument.empty()) return complain(":load needs a file");
      if (std::ranges::count(options.models, argument) == 0) options.models.push_back(argument);
    } else if (name == ":strict" || name == ":stats") {
      bool& flag = name == ":strict" ? options.strict : options.stats;
      if (!argument.empty() && argument != "on" && argument != "off")
        return complain(name + " takes `on` or `off`");
      flag = argument.empty() ? !flag : argument == "on";
    } else if (name == ":take") {
      const bool is_number =
          !argument.empty() && argument.size() < 19 && std::ranges::all_of(argument, absl::ascii_isdigit);
      if (!is_number && argument != "all") return complain(":take needs a number, or `all`");
      options.take = is_number ? std::optional(std::stoull(argument)) : std::nullopt;
    } else {
      return complain("unknown command `" + name + "`" + ocl::suggestion(name, command_names()));
    }
    return reload(options);
  }

  // After an error, everything stays as it was.
  ExitStatus reload(const OclOptions& options) {
    Diagnostics diagnostics;
    std::optional<OclWorkspace> loaded;
    ExitStatus failure = ExitStatus::BadInput;
    try {
      loaded = OclWorkspace::load(options, diagnostics, editor_.interrupt_flag());
    } catch (const LimitReached& limit) {
      diagnostics.error({}, limit.what());
      failure = ExitStatus::LimitReached;
    }
    print_diagnostics(diagnostics);
    if (!loaded) return failure;
    workspace_ = std::move(*loaded);
    return ExitStatus::Done;
  }

  OclWorkspace workspace_;
  LineEditor editor_;
  ExitStatus worst_ = ExitStatus::Done;
};

}  // namespace

ExitStatus run_ocl_prompt(OclWorkspace workspace) { return Prompt(std::move(workspace)).run(); }

}  // namespace lazuli
