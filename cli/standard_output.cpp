#include "cli/standard_output.h"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <iostream>

#include "cli/options.h"

namespace lazuli {
namespace {

constexpr std::streamsize buffer_size = 1 << 16;

[[noreturn]] void give_up(int error) {
  if (error == EPIPE) _exit(static_cast<int>(ExitStatus::Done));
  std::fprintf(stderr, "lazuli: error: cannot write the output: %s\n", std::strerror(error));
  _exit(static_cast<int>(ExitStatus::LimitReached));
}

void write_all(const char* text, std::streamsize size) {
  while (size > 0) {
    const ssize_t written = ::write(STDOUT_FILENO, text, size);
    if (written >= 0) {
      text += written;
      size -= written;
    } else if (errno == EAGAIN) {
      pollfd output{STDOUT_FILENO, POLLOUT, 0};
      poll(&output, 1, -1);
    } else if (errno != EINTR) {
      give_up(errno);
    }
  }
}

}  // namespace

StandardOutput::StandardOutput()
    : buffer_(std::make_unique_for_overwrite<char[]>(buffer_size)), replaced_(std::cout.rdbuf(this)) {
  setp(buffer_.get(), buffer_.get() + buffer_size);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

StandardOutput::~StandardOutput() {
  drain();
  std::cout.rdbuf(replaced_);
}

void StandardOutput::drain() {
  write_all(pbase(), pptr() - pbase());
  setp(pbase(), epptr());
}

int StandardOutput::sync() {
  drain();
  return 0;
}

StandardOutput::int_type StandardOutput::overflow(int_type character) {
  drain();
  if (traits_type::eq_int_type(character, traits_type::eof())) return traits_type::not_eof(character);
  return sputc(traits_type::to_char_type(character));
}

std::streamsize StandardOutput::xsputn(const char* text, std::streamsize size) {
  if (size > epptr() - pptr()) drain();
  if (size >= buffer_size) {
    write_all(text, size);
  } else {
    std::memcpy(pptr(), text, size);
    pbump(static_cast<int>(size));
  }
  return size;
}

}  // namespace lazuli
