#include "tests/support/terminal.h"

#include <poll.h>
#include <pty.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <stdexcept>

#include "tests/support/files.h"

namespace lazuli::testing {
namespace {

// Only keeps a fault from hanging the whole run.
constexpr int patience_milliseconds = 60'000;

}  // namespace

Terminal::Terminal(const std::vector<std::string>& arguments, const TemporaryFolder& home) {
  const std::string program = program_path();
  std::vector<const char*> words = {program.c_str()};
  for (const std::string& argument : arguments) words.push_back(argument.c_str());
  words.push_back(nullptr);
  const std::string home_variable = "HOME=" + home.path().string();
  const std::array<const char*, 3> environment = {home_variable.c_str(), "TERM=xterm", nullptr};
  const winsize size{.ws_row = 50, .ws_col = 200};
  child_ = forkpty(&descriptor_, nullptr, nullptr, &size);
  if (child_ < 0) throw std::runtime_error("cannot open a pseudo-terminal");
  if (child_ > 0) return;
  execve(program.c_str(), const_cast<char**>(words.data()), const_cast<char**>(environment.data()));
  _exit(127);
}

Terminal::~Terminal() {
  if (child_ > 0) {
    kill(child_, SIGKILL);
    waitpid(child_, nullptr, 0);
  }
  close(descriptor_);
}

void Terminal::type(const std::string& keys) const {
  if (write(descriptor_, keys.data(), keys.size()) < 0) throw std::runtime_error("cannot type");
}

bool Terminal::read_more() {
  pollfd input{descriptor_, POLLIN, 0};
  if (poll(&input, 1, patience_milliseconds) <= 0)
    throw std::runtime_error("the program is silent after: " + unread_);
  std::array<char, 4096> buffer{};
  const ssize_t count = read(descriptor_, buffer.data(), buffer.size());
  if (count > 0) unread_.append(buffer.data(), count);
  return count > 0;
}

std::string Terminal::await(const std::string& text) {
  while (unread_.find(text) == std::string::npos) {
    if (!read_more()) throw std::runtime_error("no '" + text + "' in: " + unread_);
  }
  std::string before = unread_.substr(0, unread_.find(text));
  unread_.erase(0, before.size() + text.size());
  return before;
}

void Terminal::await_prompt(const std::string& prompt) {
  await(prompt);
  termios mode{};
  for (int waited = 0; waited < patience_milliseconds; ++waited) {
    if (tcgetattr(descriptor_, &mode) != 0 || (mode.c_lflag & ICANON) == 0) return;
    usleep(1000);
  }
}

int Terminal::await_exit() {
  while (read_more()) continue;
  int status = 0;
  waitpid(child_, &status, 0);
  child_ = -1;
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

}  // namespace lazuli::testing
