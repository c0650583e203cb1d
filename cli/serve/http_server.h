#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "cli/serve/channel.h"

namespace lazuli {

struct HttpRequest {
  std::string method;
  std::string target;
  std::string content_type;
  std::string body;
};

struct HttpResponse {
  unsigned status = 200;
  std::string body;
  std::string content_type = "text/plain";
};

// Serves the browser on this machine: it listens on 127.0.0.1, and refuses a request whose Host or Origin is
// another site's. The size of a request, the time to send it and the number of connections are bounded.
class HttpServer {
 public:
  static constexpr std::size_t largest_body = 256 << 10;
  using Handler = std::function<HttpResponse(const HttpRequest&)>;

  // Port 0 is any free one. Throws std::system_error.
  explicit HttpServer(std::uint16_t port);

  std::uint16_t port() const { return port_; }

  // Calls the handler on several threads.
  [[noreturn]] void serve(const Handler& handler);

 private:
  Channel listener_;
  std::uint16_t port_ = 0;
};

}  // namespace lazuli
