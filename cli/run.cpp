#include "cli/run.h"

#include <unistd.h>

#include <iostream>

#include "cli/line_editor.h"
#include "cli/session.h"
#include "engine/modules/reader.h"
#include "engine/source/read_source.h"

namespace lazuli {
namespace {

bool is_unfinished(const std::string& text) {
  return Reader::is_unfinished(std::make_shared<const SourceFile>("", text));
}

void converse(LineEditor& editor, Session& session) {
  for (std::string text;;) {
    const LineEditor::Input input = editor.read(text.empty() ? "Lazuli> " : "> ");
    if (input.outcome == LineEditor::Outcome::Interrupted) {
      text.clear();
      continue;
    }
    const bool is_last = input.outcome == LineEditor::Outcome::End;
    text += input.line + "\n";
    if (!is_last && is_unfinished(text)) continue;
    const SourcePtr file = decode_source("<prompt>", std::exchange(text, {}), session.diagnostics());
    session.report();
    if ((file && !session.run(file)) || is_last) return;
  }
}

ExitStatus run_prompt(const RunOptions& options, SessionOptions session_options) {
  std::optional<Session> session;
  LineEditor editor("maude", "()[]{},", [&](std::string_view line, std::string_view word) {
    return session ? session->completions(line.substr(0, line.size() - word.size()))
                   : std::vector<std::string>();
  });
  session_options.rewriter.limits.interrupt = editor.interrupt_flag();
  session.emplace(session_options, std::cout, std::cerr);
  if (!options.no_banner)
    std::cout << "Lazuli " LAZULI_VERSION ". Type 'help' for the commands, and 'quit' to leave.\n";
  if (session->run_each(options.files)) converse(editor, *session);
  std::cout << "Bye.\n";
  // Mistakes at the prompt have been seen, and perhaps mended.
  return ExitStatus::Done;
}

}  // namespace

ExitStatus run_files(const RunOptions& options) {
  SessionOptions session_options{options.evaluation.rewriter_options(), !options.no_prelude,
                                 wants_colour(STDERR_FILENO)};
  session_options.settings = {.show_hints = isatty(STDOUT_FILENO) != 0 && isatty(STDERR_FILENO) != 0,
                              .profile = options.profile,
                              .colour = wants_colour(STDOUT_FILENO)};
  std::vector<std::string> paths = options.files;
  if (paths.empty() || options.interactive) {
    if (isatty(STDIN_FILENO) != 0) return run_prompt(options, session_options);
    paths.emplace_back("-");
  }
  Session session(session_options, std::cout, std::cerr);
  session.run_each(paths);
  return session.status();
}

}  // namespace lazuli
