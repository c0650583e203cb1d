#include "cli/serve/channel.h"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>

namespace lazuli {

Channel::~Channel() { close(socket_); }

bool Channel::await(short event) const {
  while (!is_late()) {
    const auto left =
        std::chrono::ceil<std::chrono::milliseconds>(deadline_ - std::chrono::steady_clock::now());
    pollfd wanted{socket_, event, 0};
    const int ready = poll(&wanted, 1, std::max(static_cast<int>(left.count()), 0));
    if (ready > 0) return true;
    if (ready < 0 && errno != EINTR) break;
  }
  return false;
}

bool Channel::read(std::string& bytes) {
  std::array<char, 1 << 16> buffer;
  const ssize_t count = await(POLLIN) ? recv(socket_, buffer.data(), buffer.size(), MSG_DONTWAIT) : -1;
  if (count > 0) bytes.append(buffer.data(), count);
  return count > 0;
}

bool Channel::write(std::string_view bytes) {
  while (!bytes.empty()) {
    if (!await(POLLOUT)) return false;
    const ssize_t count = send(socket_, bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (count < 0 && errno != EAGAIN) return false;
    if (count > 0) bytes.remove_prefix(count);
  }
  return true;
}

void Channel::finish_writing() const { shutdown(socket_, SHUT_WR); }

}  // namespace lazuli
