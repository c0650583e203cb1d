#include "tests/playground/child.h"

#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <stdexcept>

#include "tests/support/files.h"

namespace lazuli::testing {
namespace {

// Only keeps a fault from hanging the whole run.
constexpr std::chrono::seconds patience{120};

}  // namespace

Child::Child(const std::string& command) {
  int sockets[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
    throw std::runtime_error("cannot make a socket");
  channel_.emplace(sockets[0]);
  const Channel theirs(sockets[1]);
  const std::string line = "exec " + command;
  process_ = fork();
  if (process_ < 0) throw std::runtime_error("cannot start " + command);
  setpgid(process_, 0);
  if (process_ > 0) return;
  dup2(theirs.descriptor(), STDIN_FILENO);
  dup2(theirs.descriptor(), STDOUT_FILENO);
  execl("/bin/sh", "sh", "-c", line.c_str(), nullptr);
  _exit(127);
}

// The group holds the child, and what it has started.
Child::~Child() {
  kill(-process_, SIGKILL);
  waitpid(process_, nullptr, 0);
}

void Child::write(const std::string& bytes) {
  channel_->allow(patience);
  if (!channel_->write(bytes)) throw std::runtime_error("the child does not read");
}

std::string Child::read_until(char separator) {
  channel_->allow(patience);
  while (unread_.find(separator) == std::string::npos) {
    if (!channel_->read(unread_)) throw std::runtime_error("the child wrote only: " + unread_);
  }
  std::string text = unread_.substr(0, unread_.find(separator));
  unread_.erase(0, text.size() + 1);
  return text;
}

Server::Server() : child_("'" + program_path().string() + "' serve --port 0") {
  const std::string line = child_.read_until('\n');
  const std::size_t start = line.find("//") + 2;
  host_ = line.substr(start, line.find('/', start) - start);
}

}  // namespace lazuli::testing
