#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace lazuli {

// Owns a socket. No wait on it lasts beyond a deadline.
class Channel {
 public:
  explicit Channel(int socket) : socket_(socket) {}
  ~Channel();
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;

  int descriptor() const { return socket_; }
  void allow(std::chrono::milliseconds time) { deadline_ = std::chrono::steady_clock::now() + time; }

  // Appends some bytes. Returns false at the end, after an error, and when the time is up.
  bool read(std::string& bytes);
  bool write(std::string_view bytes);
  void finish_writing() const;
  bool is_late() const { return std::chrono::steady_clock::now() >= deadline_; }

 private:
  bool await(short event) const;

  int socket_;
  std::chrono::steady_clock::time_point deadline_;
};

}  // namespace lazuli
