#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

#include "cli/serve/channel.h"

namespace lazuli::testing {

// A command of the shell that runs beside a test, with a socket as its standard input and output.
class Child {
 public:
  explicit Child(const std::string& command);
  ~Child();

  void write(const std::string& bytes);
  // Returns what came before the separator. Throws if that does not come.
  std::string read_until(char separator);

 private:
  std::optional<Channel> channel_;
  pid_t process_ = -1;
  std::string unread_;
};

// `lazuli serve` on a free port.
class Server {
 public:
  Server();

  const std::string& host() const { return host_; }
  int port() const { return std::stoi(host_.substr(host_.find(':') + 1)); }

 private:
  Child child_;
  std::string host_;
};

}  // namespace lazuli::testing
