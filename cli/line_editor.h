#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "cli/input_lines.h"

namespace lazuli {

// Reads lines from standard input. On a terminal it shows a prompt and offers editing, history and
// completion, and while it exists Ctrl-C sets a flag where it would have ended the program.
class LineEditor {
 public:
  // Gives candidates for `word`, which ends the `line` typed so far. Those that do not start with it are
  // ignored.
  using Completer = std::function<std::vector<std::string>(std::string_view line, std::string_view word)>;

  enum class Outcome { Line, Interrupted, End };
  struct Input {
    Outcome outcome = Outcome::End;
    std::string line;  // Without its newline.
  };

  // The history is kept between runs in the user's state folder, under `history_name`.
  // A word begins after white space or one of the `word_breaks`.
  LineEditor(const std::string& history_name, std::string word_breaks, Completer completer);
  ~LineEditor();

  bool is_interactive() const;

  // Flushes standard output, and clears the interrupt flag.
  Input read(const std::string& prompt);

  // For Limits::interrupt.
  const std::atomic<bool>* interrupt_flag() const;

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
  InputLines piped_;
};

}  // namespace lazuli
