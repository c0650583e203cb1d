#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "tests/support/files.h"

namespace lazuli::testing {

// The built program on a pseudo-terminal, with a home folder of its own.
class Terminal {
 public:
  Terminal(const std::vector<std::string>& arguments, const TemporaryFolder& home);
  ~Terminal();
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;

  void type(const std::string& keys) const;

  // Reads up to the text, and returns what came before it. Throws if the text does not come.
  std::string await(const std::string& text);

  // Waits until the program reads single keys, as it does when it shows a prompt.
  void await_prompt(const std::string& prompt);

  int await_exit();

 private:
  bool read_more();

  int descriptor_ = -1;
  pid_t child_ = -1;
  std::string unread_;
};

}  // namespace lazuli::testing
