// Beast parses the requests. It is only headers, where Debian's cpp-httplib is a shared library
// that would make every start of the program load OpenSSL.

#include "cli/serve/http_server.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <optional>
#include <system_error>
#include <thread>

namespace lazuli {
namespace {

namespace http = boost::beast::http;
using namespace std::chrono_literals;
using Parser = http::request_parser<http::string_body>;

constexpr int most_connections = 32;
constexpr std::uint32_t largest_header = 32 << 10;
constexpr auto transfer_time = 5s;

std::string text_of(boost::beast::string_view view) { return {view.data(), view.size()}; }

// Returns the refusal, unless the parser has a whole request.
std::optional<HttpResponse> receive(Channel& channel, Parser& parser) {
  parser.header_limit(largest_header);
  parser.body_limit(HttpServer::largest_body);
  const HttpResponse too_large{
      413, absl::StrCat("a request may have at most ", HttpServer::largest_body >> 10, " KB")};
  std::string unparsed;
  while (!parser.is_done()) {
    boost::beast::error_code error = http::error::need_more;
    if (!unparsed.empty()) unparsed.erase(0, parser.put(boost::asio::buffer(unparsed), error = {}));
    if (error == http::error::body_limit || unparsed.size() > HttpServer::largest_body) return too_large;
    if (error == http::error::header_limit) return HttpResponse{431, "the request's header is too large"};
    if (error && error != http::error::need_more)
      return HttpResponse{400, "this is not HTTP: " + error.message()};
    if (error && !channel.read(unparsed)) return HttpResponse{408, "the request did not arrive in full"};
  }
  return std::nullopt;
}

// Another site can make the browser connect, also under a name that it points at this machine.
std::optional<HttpResponse> refuse_strangers(const http::request<http::string_body>& request,
                                             std::uint16_t port) {
  const std::string host = absl::AsciiStrToLower(text_of(request[http::field::host]));
  const auto is_named = [&](const char* name) {
    return host == absl::StrCat(name, ":", port) || (port == 80 && host == name);
  };
  if (request.count(http::field::host) != 1 || !(is_named("127.0.0.1") || is_named("localhost")))
    return HttpResponse{403, absl::StrCat("the playground answers only at http://127.0.0.1:", port, "/")};
  const std::size_t origins = request.count(http::field::origin);
  if (origins > 1 || (origins == 1 && text_of(request[http::field::origin]) != "http://" + host))
    return HttpResponse{403, "the playground answers only its own page"};
  return std::nullopt;
}

HttpResponse respond(Channel& channel, std::uint16_t port, const HttpServer::Handler& handler) {
  Parser parser;
  if (auto refusal = receive(channel, parser)) return *refusal;
  const http::request<http::string_body>& request = parser.get();
  if (auto refusal = refuse_strangers(request, port)) return *refusal;
  try {
    return handler({text_of(request.method_string()), text_of(request.target()),
                    text_of(request[http::field::content_type]), request.body()});
  } catch (const std::exception& error) {
    return {500, error.what()};
  }
}

void converse(int socket, std::uint16_t port, const HttpServer::Handler& handler) {
  Channel channel(socket);
  channel.allow(transfer_time);
  const HttpResponse response = respond(channel, port, handler);
  // A browser opens connections ahead of need, and would take an answer for that of its next request.
  if (response.status == 408) return;
  channel.allow(transfer_time);
  channel.write(absl::StrCat(
      "HTTP/1.1 ", response.status, " ", text_of(http::obsolete_reason(http::int_to_status(response.status))),
      "\r\nContent-Type: ", response.content_type, "; charset=utf-8",
      "\r\nContent-Length: ", response.body.size(),
      "\r\nContent-Security-Policy: default-src 'self'; img-src data:; frame-ancestors 'none'",
      "\r\nX-Content-Type-Options: nosniff\r\nCache-Control: no-store\r\nConnection: close\r\n\r\n",
      response.body));
  channel.finish_writing();
  // Closing with bytes unread would reset the connection, and lose the answer.
  channel.allow(1s);
  for (std::string unread; channel.read(unread);) unread.clear();
}

}  // namespace

HttpServer::HttpServer(std::uint16_t port) : listener_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  const int socket = listener_.descriptor();
  const int yes = 1;
  sockaddr_in address{.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  auto* const generic = reinterpret_cast<sockaddr*>(&address);
  socklen_t size = sizeof address;
  if (socket < 0 || setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) != 0 ||
      bind(socket, generic, size) != 0 || listen(socket, SOMAXCONN) != 0 ||
      getsockname(socket, generic, &size) != 0) {
    throw std::system_error(errno, std::generic_category());
  }
  port_ = ntohs(address.sin_port);
}

void HttpServer::serve(const Handler& handler) {
  const auto accept_forever = [&] {
    for (;;) {
      const int socket = accept4(listener_.descriptor(), nullptr, nullptr, SOCK_CLOEXEC);
      if (socket >= 0) {
        converse(socket, port_, handler);
      } else {
        std::this_thread::sleep_for(50ms);
      }
    }
  };
  for (int thread = 1; thread < most_connections; ++thread) std::thread(accept_forever).detach();
  accept_forever();
  std::terminate();
}

}  // namespace lazuli
