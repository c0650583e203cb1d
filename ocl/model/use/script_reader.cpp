#include <algorithm>

#include "ocl/model/text.h"
#include "ocl/model/use/script.h"

namespace lazuli::model {
namespace {

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

// What only prints, or arranges USE's windows.
bool leaves_state_alone(std::string_view word) {
  return word.starts_with('?') || word.starts_with('*') || word.starts_with(':') ||
         is_one_of(word,
                   {"check", "info", "help", "echo", "step", "delay", "net", "coverage", "plugins", "save"});
}

bool is_shell_word(std::string_view word) {
  return leaves_state_alone(word) ||
         is_one_of(word, {"open", "read", "readq", "reset", "quit", "exit", "q", "undo", "redo", "gen",
                          "constraints", "reopen", "load"});
}

std::uint32_t end_of_line(std::string_view text, std::size_t at) {
  return static_cast<std::uint32_t>(std::min(text.find('\n', at), text.size()));
}

// A statement goes on over the lines that start no command of their own.
std::uint32_t end_of_statement(std::string_view text, std::uint32_t at) {
  std::uint32_t end = end_of_line(text, at);
  while (end < text.size()) {
    std::string_view line = text.substr(end + 1, end_of_line(text, end + 1) - end - 1);
    const std::string_view word = take_word(line);
    if (word.starts_with('!') || word.starts_with('\\') ||
        (is_shell_word(word) && !trim(line).starts_with(":=")))
      break;
    end = end_of_line(text, end + 1);
  }
  return end;
}

// After a backslash, a command goes on to a line that has only a full stop.
std::uint32_t end_of_block(const Span& backslash) {
  const std::string_view text = backslash.file->text();
  for (std::uint32_t end = end_of_line(text, backslash.begin); end < text.size();
       end = end_of_line(text, end + 1)) {
    if (trim(text.substr(end + 1, end_of_line(text, end + 1) - end - 1)) == ".") return end;
  }
  throw ReadError{backslash, "this starts a command of several lines, but no line with only a '.' ends it"};
}

}  // namespace

std::optional<std::vector<ScriptStatement>> ScriptReader::next() {
  const std::string_view text = file_->text();
  Scanner in({file_, at_, static_cast<std::uint32_t>(text.size())});
  if (in.at_end()) return std::nullopt;
  Span command = {file_, in.peek().begin, end_of_line(text, in.peek().begin)};
  if (in.at("\\")) {
    command.end = end_of_block(in.span_of(in.take()));
    command.begin = std::min(in.peek().begin, command.end);
    at_ = end_of_line(text, command.end + 1);
  } else {
    if (in.at("!")) command.end = end_of_statement(text, command.begin);
    at_ = command.end;
  }
  if (!in.at("!")) return read_shell_command(command);
  while (command.begin < command.end && text[command.begin] == '!') ++command.begin;
  return parse_statements(command);
}

std::vector<ScriptStatement> ScriptReader::read_shell_command(const Span& line) {
  using Kind = ScriptStatement::Kind;
  std::string_view rest = text_of(line);
  const std::string_view word = take_word(rest);
  if (word.empty()) return {};
  if (leaves_state_alone(word)) {
    if (!std::exchange(has_skipped_, true)) {
      diagnostics_->warning(
          line, "commands that only print, such as this, are skipped; use 'lazuli ocl' or 'lazuli check'");
    }
    return {};
  }
  if (word == "reset") return {{.kind = Kind::Reset, .span = line}};
  if (is_one_of(word, {"quit", "exit", "q"})) return {{.kind = Kind::Quit, .span = line}};
  if (is_one_of(word, {"open", "read", "readq"})) {
    std::string_view path = trim(rest.substr(0, rest.find(" --")));
    if (path.starts_with("-q ")) path = trim(path.substr(3));
    if (path.size() >= 2 && (path[0] == '"' || path[0] == '\'')) path = path.substr(1, path.size() - 2);
    if (path.empty()) throw ReadError{line, "name the file to " + std::string(word)};
    return {{.kind = Kind::Open, .span = line, .name = {std::string(path), line}}};
  }
  if (is_shell_word(word)) throw ReadError{line, "USE's command " + quote(word) + " is not supported"};
  throw ReadError{line,
                  quote(word) + " is not a command; a statement starts with '!', as in !create p : Person"};
}

}  // namespace lazuli::model
