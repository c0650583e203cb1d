#pragma once

#include <memory>
#include <streambuf>

namespace lazuli {

// While this exists, std::cout writes through one large buffer, and a failure to write ends the program:
// quietly when the reader of a pipe has gone, and otherwise with a message and ExitStatus::LimitReached.
class StandardOutput : private std::streambuf {
 public:
  StandardOutput();
  ~StandardOutput() override;
  StandardOutput(const StandardOutput&) = delete;
  StandardOutput& operator=(const StandardOutput&) = delete;

 private:
  int_type overflow(int_type character) override;
  std::streamsize xsputn(const char* text, std::streamsize size) override;
  int sync() override;
  void drain();

  std::unique_ptr<char[]> buffer_;
  std::streambuf* replaced_;
};

}  // namespace lazuli
