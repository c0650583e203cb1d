#include "cli/serve/worker.h"

#include <absl/cleanup/cleanup.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <iostream>
#include <iterator>
#include <system_error>

#include "cli/serve/answer.h"
#include "cli/serve/patience.h"

namespace lazuli {
namespace {

constexpr std::chrono::seconds longest_time{10 * patience};
constexpr std::size_t largest_answer = 64 << 20;
// The engine reserves far more addresses than it uses, and keeps its terms to an eighth of these.
[[maybe_unused]] constexpr rlim_t address_space = rlim_t{2} << 30;

pid_t start_worker(int socket) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, socket, STDOUT_FILENO);
  const char* const arguments[] = {"lazuli", "serve", "--answer", nullptr};
  pid_t worker = 0;
  const int error =
      posix_spawn(&worker, "/proc/self/exe", &actions, nullptr, const_cast<char**>(arguments), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0)
    throw std::system_error(error, std::generic_category(), "cannot start a process for the request");
  return worker;
}

void lower_limit(int resource, rlim_t most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = limit.rlim_max = std::min(limit.rlim_cur, most);
  if (setrlimit(resource, &limit) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot set a limit");
}

}  // namespace

HttpResponse Workers::answer(const std::string& request) {
  if (!vacancies_.try_acquire_for(2 * longest_time)) return {503, "the playground is busy; try again"};
  const absl::Cleanup vacate = [&] { vacancies_.release(); };
  int sockets[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot make a socket");
  Channel channel(sockets[0]);
  const pid_t worker = start_worker(Channel(sockets[1]).descriptor());
  channel.allow(longest_time);
  channel.write(request);
  channel.finish_writing();
  std::string answer;
  while (answer.size() <= largest_answer && channel.read(answer)) continue;
  const bool is_late = channel.is_late();
  if (is_late || answer.size() > largest_answer) kill(worker, SIGKILL);
  int status = 0;
  waitpid(worker, &status, 0);

  if (is_late)
    return {503, "the limit of " + std::to_string(longest_time.count()) + " s for a request was reached"};
  if (answer.size() > largest_answer)
    return {503, "the answer is larger than " + describe_bytes(largest_answer)};
  if (!WIFEXITED(status))
    return {500, "the evaluation ended with signal " + std::to_string(WTERMSIG(status))};
  switch (static_cast<ExitStatus>(WEXITSTATUS(status))) {
    case ExitStatus::Done: return {200, std::move(answer), "application/json"};
    case ExitStatus::LimitReached:
      return {503, "the request needs more memory or time than the playground allows"};
    default: return {400, answer.empty() ? "the request could not be answered" : answer};
  }
}

ExitStatus work_on_one_request() {
  lower_limit(RLIMIT_CORE, 0);
#ifndef LAZULI_SANITIZED  // A sanitizer needs terabytes of addresses, and files to report to.
  lower_limit(RLIMIT_AS, address_space);
  lower_limit(RLIMIT_NOFILE, 0);
#endif
  // It must end even if the server has.
  alarm(longest_time.count() + 1);
  const std::optional<PlaygroundRequest> request =
      PlaygroundRequest::from_json({std::istreambuf_iterator<char>(std::cin), {}});
  std::cout << (request ? answer_in_json(*request)
                        : R"(a request is a JSON object, as in {"language": "ocl", "text": "1 + 1"})");
  return request ? ExitStatus::Done : ExitStatus::BadInput;
}

}  // namespace lazuli
