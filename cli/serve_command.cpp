#include "cli/serve_command.h"

#include <absl/strings/ascii.h>

#include <iostream>
#include <system_error>

#include "cli/serve/http_server.h"
#include "cli/serve/worker.h"
#include "cli/trace/json_text.h"
#include "cli/web_files.h"

namespace lazuli {

EmbeddedFiles playground_examples();

namespace {

constexpr std::uint16_t usual_port = 8642;

// An example's name in the menu is the comment on its first line.
std::string examples_in_json() {
  std::vector<EmbeddedFile> examples;
  std::string_view definitions;
  for (const EmbeddedFile& file : playground_examples()) {
    if (file.path.ends_with("/definitions.ocl")) {
      definitions = file.text;
    } else {
      examples.push_back(file);
    }
  }
  const auto to_json = [](const EmbeddedFile& file) {
    const std::string_view comment = file.text.substr(0, file.text.find('\n'));
    JsonObject object;
    object.text("name", comment.substr(comment.find(' ') + 1));
    return object.text("language", file.path.substr(file.path.rfind('.') + 1)).text("text", file.text).json();
  };
  return JsonObject().array("examples", examples, to_json).text("definitions", definitions).json();
}

HttpResponse respond(const HttpRequest& request, Workers& workers) {
  const std::string path = request.target.substr(0, request.target.find('?'));
  if (request.method == "POST" && path == "/run") {
    // A form on another site cannot send this type, and a script there has to ask first.
    if (!absl::AsciiStrToLower(request.content_type).starts_with("application/json"))
      return {415, "a request must be application/json"};
    return workers.answer(request.body);
  }
  if (request.method != "GET") return {405, "only GET, and POST to /run, are answered"};
  if (path == "/examples.json") return {200, examples_in_json(), "application/json"};
  if (path == "/") return {200, std::string(web_file("playground.html").value_or("")), "text/html"};
  const bool is_asset = path.starts_with("/") && (path.ends_with(".js") || path.ends_with(".css"));
  const std::optional<std::string_view> file = is_asset ? web_file(path.substr(1)) : std::nullopt;
  if (!file) return {404, "there is no such page"};
  return {200, std::string(*file), path.ends_with(".js") ? "text/javascript" : "text/css"};
}

}  // namespace

ExitStatus run_serve(const ServeOptions& options) {
  if (options.answer) return work_on_one_request();
  const std::uint16_t port = options.port.value_or(usual_port);
  std::optional<HttpServer> server;
  try {
    server.emplace(port);
  } catch (const std::system_error& error) {
    std::cerr << "lazuli: error: cannot listen on port " << port << ": " << error.code().message()
              << "; choose another with --port, or any free one with --port 0\n";
    return ExitStatus::BadInput;
  }
  std::cout << "The playground is at http://127.0.0.1:" << server->port() << "/ (Ctrl-C stops it)\n"
            << std::flush;
  Workers workers;
  server->serve([&](const HttpRequest& request) { return respond(request, workers); });
}

}  // namespace lazuli
