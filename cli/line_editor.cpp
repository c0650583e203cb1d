#include "cli/line_editor.h"

#include <histedit.h>
#include <langinfo.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <clocale>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <iostream>

#include "engine/source/output_file.h"

namespace lazuli {
namespace {

constexpr int history_length = 1000;
constexpr std::size_t max_listed = 100;

// A signal handler can reach nothing but a global.
std::atomic<bool> interrupted;

void on_interrupt(int /*signal*/) { interrupted = true; }

// Empty when the user has no folder to keep it in.
std::string history_path(const std::string& name) {
  const char* state = std::getenv("XDG_STATE_HOME");
  const char* home = std::getenv("HOME");
  std::filesystem::path folder;
  if (state != nullptr && *state != '\0') {
    folder = state;
  } else if (home != nullptr && *home != '\0') {
    folder = std::filesystem::path(home) / ".local/state";
  } else {
    return "";
  }
  std::error_code failure;
  std::filesystem::create_directories(folder / "lazuli", failure);
  return failure ? "" : (folder / "lazuli" / (name + "-history")).string();
}

std::string common_prefix(const std::string& first, const std::string& last) {
  std::size_t length = std::ranges::mismatch(first, last).in1 - first.begin();
  while (length > 0 && length < first.size() && (first[length] & 0xC0) == 0x80) --length;
  return first.substr(0, length);
}

// Without a UTF-8 locale libedit would drop every letter outside ASCII.
void use_utf8() {
  std::setlocale(LC_CTYPE, "");
  if (std::string_view(nl_langinfo(CODESET)) != "UTF-8") std::setlocale(LC_CTYPE, "C.UTF-8");
}

}  // namespace

// Exists only on a terminal.
class LineEditor::Implementation {
 public:
  Implementation(const std::string& history_name, std::string word_breaks, Completer completer)
      : word_breaks_(std::move(word_breaks) + " \t"),
        completer_(std::move(completer)),
        history_path_(history_path(history_name)) {
    use_utf8();
    editor_ = el_init("lazuli", stdin, isatty(STDOUT_FILENO) != 0 ? stdout : stderr, stderr);
    history_ = history_init();
    if (editor_ == nullptr || history_ == nullptr) throw std::bad_alloc();
    history(history_, &event_, H_SETSIZE, history_length);
    history(history_, &event_, H_SETUNIQUE, 1);
    if (!history_path_.empty()) history(history_, &event_, H_LOAD, history_path_.c_str());
    configure();

    // Without SA_RESTART, so that Ctrl-C also ends the wait for a key.
    struct sigaction action {};
    action.sa_handler = on_interrupt;
    sigaction(SIGINT, &action, &previous_action_);
  }

  ~Implementation() {
    sigaction(SIGINT, &previous_action_, nullptr);
    if (!history_path_.empty()) save_history();
    history_end(history_);
    el_end(editor_);
  }

  Implementation(const Implementation&) = delete;
  Implementation& operator=(const Implementation&) = delete;

  Input read(const std::string& prompt) {
    prompt_ = prompt;
    int count = 0;
    const char* text = el_gets(editor_, &count);
    if (text == nullptr || count <= 0) {
      std::cerr << '\n';
      return {interrupted ? Outcome::Interrupted : Outcome::End};
    }
    std::string line = text;
    if (line.ends_with('\n')) line.pop_back();
    if (line.find_first_not_of(" \t") != std::string::npos) history(history_, &event_, H_ENTER, line.c_str());
    return {Outcome::Line, line};
  }

 private:
  // A full disk, or another prompt that ends at the same time, must not leave half a file.
  void save_history() {
    // libedit saves only to a stream that has a descriptor.
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> listed(std::tmpfile(), std::fclose);
    if (!listed || history(history_, &event_, H_SAVE_FP, listed.get()) < 0) return;
    std::string text(std::max(0L, std::ftell(listed.get())), '\0');
    if (std::ferror(listed.get()) != 0 || std::fseek(listed.get(), 0, SEEK_SET) != 0) return;
    if (std::fread(text.data(), 1, text.size(), listed.get()) != text.size()) return;
    try {
      OutputFile file(OutputPath(history_path_), S_IRUSR | S_IWUSR);
      file.write(text);
      file.commit();
    } catch (const OutputError&) {
      // The earlier history stays.
    }
  }

  static Implementation& owner(EditLine* editor) {
    void* data = nullptr;
    el_get(editor, EL_CLIENTDATA, &data);
    return *static_cast<Implementation*>(data);
  }

  void configure() {
    el_set(editor_, EL_CLIENTDATA, this);
    el_set(editor_, EL_EDITOR, "emacs");
    el_set(editor_, EL_SIGNAL, 1);
    el_set(editor_, EL_HIST, history, history_);
    el_set(
        editor_, EL_PROMPT, +[](EditLine* editor) { return owner(editor).prompt_.data(); });
    // The narrow el_set would leak copies of the two strings.
    el_wset(
        editor_, EL_ADDFN, L"complete", L"Complete a name",
        +[](EditLine* editor, wint_t) { return owner(editor).complete(); });
    el_set(editor_, EL_BIND, "^I", "complete", nullptr);
    el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
    el_set(editor_, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
    el_set(editor_, EL_BIND, "\033[3~", "ed-delete-next-char", nullptr);
    el_source(editor_, nullptr);
  }

  unsigned char complete() {
    const LineInfo& info = *el_line(editor_);
    const std::string line(info.buffer, info.cursor);
    const std::string word = line.substr(line.find_last_of(word_breaks_) + 1);
    // With nothing to complete, a tab is white space, as it is in pasted text.
    if (word.empty()) return insert(" ");
    std::vector<std::string> names = completer_(line, word);
    std::erase_if(names, [&](const std::string& name) { return !name.starts_with(word); });
    if (names.empty()) return CC_REFRESH_BEEP;
    std::ranges::sort(names);
    names.erase(std::unique(names.begin(), names.end()), names.end());
    const std::string prefix = common_prefix(names.front(), names.back());
    if (prefix.size() > word.size()) return insert(prefix.substr(word.size()));
    if (names.size() == 1) return insert(" ");
    std::string list = "\n";
    for (std::size_t index = 0; index < std::min(names.size(), max_listed); ++index)
      list += names[index] + "  ";
    std::cerr << list << (names.size() > max_listed ? "...\n" : "\n");
    return CC_REDISPLAY;
  }

  unsigned char insert(const std::string& text) {
    return el_insertstr(editor_, text.c_str()) == 0 ? CC_REFRESH : CC_ERROR;
  }

  std::string word_breaks_;
  Completer completer_;
  std::string history_path_;
  std::string prompt_;
  EditLine* editor_ = nullptr;
  History* history_ = nullptr;
  HistEvent event_{};
  struct sigaction previous_action_ {};
};

LineEditor::LineEditor(const std::string& history_name, std::string word_breaks, Completer completer) {
  if (isatty(STDIN_FILENO) == 0) return;
  implementation_ =
      std::make_unique<Implementation>(history_name, std::move(word_breaks), std::move(completer));
}

LineEditor::~LineEditor() = default;

bool LineEditor::is_interactive() const { return implementation_ != nullptr; }

LineEditor::Input LineEditor::read(const std::string& prompt) {
  std::cout.flush();
  interrupted = false;
  if (implementation_) return implementation_->read(prompt);
  const std::optional<std::string> line = piped_.next();
  return line ? Input{Outcome::Line, *line} : Input();
}

const std::atomic<bool>* LineEditor::interrupt_flag() const { return &interrupted; }

}  // namespace lazuli
