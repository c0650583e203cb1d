#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include <nlohmann/json.hpp>

#include "cli/serve/http_server.h"
#include "tests/playground/child.h"
#include "tests/support/files.h"
#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using Json = nlohmann::json;

class Serve : public ::testing::Test {
 protected:
  HttpResponse send(const std::string& request) {
    Channel channel(socket(AF_INET, SOCK_STREAM, 0));
    const sockaddr_in address{AF_INET, htons(server.port()), {htonl(INADDR_LOOPBACK)}};
    EXPECT_EQ(connect(channel.descriptor(), reinterpret_cast<const sockaddr*>(&address), sizeof address), 0);
    channel.allow(std::chrono::seconds(120));
    channel.write(request);
    std::string answer;
    while (channel.read(answer)) continue;
    return {static_cast<unsigned>(std::stoi(answer.substr(9))), answer.substr(answer.find("\r\n\r\n") + 4)};
  }

  HttpResponse get(const std::string& path, const std::string& host) {
    return send("GET " + path + " HTTP/1.1\r\nHost: " + host + "\r\n\r\n");
  }

  HttpResponse post(const std::string& body,
                    const std::string& headers = "Content-Type: application/json\r\n") {
    return send("POST /run HTTP/1.1\r\nHost: " + server.host() + "\r\n" + headers +
                "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body);
  }

  Json run(const std::string& language, const std::string& text, const std::string& definitions = "") {
    return Json::parse(
        post(Json{{"language", language}, {"text", text}, {"definitions", definitions}}.dump()).body);
  }

  Server server;
  const std::string sum = R"({"language": "ocl", "text": "1 + 1"})";
};

TEST_F(Serve, RunsEveryExample) {
  const Json menu = Json::parse(get("/examples.json", server.host()).body);
  std::vector<std::string> results;
  for (const Json& example : menu.at("examples")) {
    const Json answer = run(example.at("language"), example.at("text"), menu.at("definitions"));
    // The one that is meant to be stuck draws a finding of the linter.
    EXPECT_EQ(answer.at("problems").size(), example.at("name") == "Why is it stuck?" ? 1 : 0)
        << answer["problems"];
    results.push_back(answer.at("lazy").at("result"));
    EXPECT_EQ(answer.at("trace").at("traces").at(0).at("result"), results.back());
  }
  EXPECT_THAT(results, ::testing::ElementsAre("2 3 5 7", "16", "3 5 7 9", "3", "first(from(7))", "9",
                                              "Sequence{1, 4, 16, 64}", "7"));
}

TEST_F(Serve, AnswersOnlyItsOwnHostAndPage) {
  const std::string port = ":" + std::to_string(server.port());
  EXPECT_EQ(server.host(), "127.0.0.1" + port);
  EXPECT_EQ(get("/", "localhost" + port).status, 200);
  for (const std::string& host :
       {"other.example" + port, "localhost.example" + port, std::string("localhost")})
    EXPECT_EQ(get("/", host).status, 403) << host;
  EXPECT_EQ(send("GET / HTTP/1.0\r\n\r\n").status, 403);

  const auto from = [&](const std::string& origin) {
    return post(sum, "Content-Type: application/json\r\nOrigin: " + origin + "\r\n").status;
  };
  EXPECT_EQ(from("http://" + server.host()), 200);
  for (const char* origin : {"http://other.example", "null", "http://127.0.0.1"})
    EXPECT_EQ(from(origin), 403) << origin;
  EXPECT_EQ(post(sum, "Content-Type: text/plain\r\n").status, 415);
}

TEST_F(Serve, ReadsNoFileThatARequestNames) {
  const TemporaryFolder folder;
  const std::string file = folder.write("notes.js", "reduce in NAT : 40 + 2 .");
  for (const std::string& path : {file, "/../../../.." + file})
    EXPECT_EQ(get(path, server.host()).status, 404);
  for (const std::string command : {"load ", "sload ", "in "}) {
    const Json answer = run("maude", command + file);
    EXPECT_THAT(answer.at("problems").dump(), HasSubstr("no file can be loaded here"));
    EXPECT_THAT(answer.dump(), Not(HasSubstr("40 + 2")));
  }
  const std::string definitions = folder.write("more.ocl", "context Integer def: secret() : Integer = 42");
  EXPECT_THAT(run("ocl", "1.secret()", "import '" + definitions + "'").at("problems").dump(),
              HasSubstr("no file can be imported here"));
}

TEST_F(Serve, RefusesBadAndLargeRequestsAndGoesOn) {
  EXPECT_EQ(send("hello\r\n\r\n").status, 400);
  for (const char* body :
       {"", "[1]", R"({"language": "ocl", "text": 1})", R"({"language": "c", "text": ""})"})
    EXPECT_EQ(post(body).status, 400) << body;
  EXPECT_EQ(post(std::string(100'000, '[')).status, 400);
  const std::string large(HttpServer::largest_body + 1, 'a');
  EXPECT_EQ(post(large).status, 413);
  EXPECT_EQ(
      send("POST /run HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n40001\r\n" + large + "\r\n0\r\n\r\n")
          .status,
      413);
  EXPECT_EQ(get("/" + large, server.host()).status, 431);
  EXPECT_EQ(post(sum).status, 200);
}

TEST_F(Serve, BoundsTheWorkAndMemoryOfAProgram) {
  const auto stop_of = [&](const std::string& equation) {
    const Json answer = run("maude", "fmod A is pr STRING . op f : String -> String . var S : String . " +
                                         equation + " endfm\nred f(\"ab\") .");
    EXPECT_TRUE(answer.at("trace").at("traces").at(0).contains("stopped"));
    return answer.at("lazy").at("stopped").get<std::string>();
  };
  EXPECT_THAT(stop_of("eq f(S) = f(S) ."), HasSubstr("rewrites"));
  EXPECT_THAT(stop_of("eq f(S) = f(S + S) ."), HasSubstr("limit"));
}

TEST_F(Serve, SaysWhenItsPortIsTaken) {
  const ProgramResult second = run_program({"serve", "--port", std::to_string(server.port())});
  EXPECT_EQ(second.status, 2);
  EXPECT_THAT(second.errors, HasSubstr("choose another with --port"));
}

}  // namespace
}  // namespace lazuli::testing
