#include "engine/store/long_arithmetic.h"

#include <absl/cleanup/cleanup.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

namespace lazuli {
namespace {

constexpr std::size_t long_effort = std::size_t{1} << 23;  // Far more than starting a process takes.
constexpr int patience_milliseconds = 10;

bool needs_child(const Watchdog& watchdog, std::size_t effort) {
  return effort >= long_effort &&
         (watchdog.limits().timeout_seconds || watchdog.limits().interrupt != nullptr);
}

// The size goes first, so that a whole answer can be told from a part.
[[noreturn]] void answer(int descriptor, absl::FunctionRef<std::string()> job) noexcept {
  const std::string bytes = job();
  const std::size_t size = bytes.size();
  for (std::string_view rest :
       {{reinterpret_cast<const char*>(&size), sizeof size}, std::string_view(bytes)}) {
    while (!rest.empty()) {
      const ssize_t written = write(descriptor, rest.data(), rest.size());
      if (written < 0 && errno != EINTR) _exit(1);
      if (written > 0) rest.remove_prefix(written);
    }
  }
  _exit(0);
}

void receive(const Watchdog& watchdog, int descriptor, char* bytes, std::size_t size) {
  while (size > 0) {
    watchdog.check();
    pollfd wanted{descriptor, POLLIN, 0};
    if (poll(&wanted, 1, patience_milliseconds) <= 0) continue;
    const ssize_t count = read(descriptor, bytes, size);
    if (count < 0 && errno == EINTR) continue;
    // Arithmetic has only one way to fail.
    if (count <= 0) throw LimitReached(Limit::Memory, "the system has no memory for so large a calculation");
    bytes += count;
    size -= count;
  }
}

// Where the system gives no process, the job runs here, and to its end.
std::string run_in_child(const Watchdog& watchdog, absl::FunctionRef<std::string()> job) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return job();
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(1);
    // If GMP fails, the child must neither speak nor write out its copy of a buffer.
    const int nowhere = open("/dev/null", O_WRONLY);
    for (const int output : {STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, output);
    answer(ends[1], job);
  }
  close(ends[1]);
  const absl::Cleanup reap = [&] {
    close(ends[0]);
    if (child < 0) return;
    kill(child, SIGKILL);
    while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
    }
  };
  if (child < 0) return job();
  std::size_t size = 0;
  receive(watchdog, ends[0], reinterpret_cast<char*>(&size), sizeof size);
  std::string bytes(size, '\0');
  receive(watchdog, ends[0], bytes.data(), size);
  return bytes;
}

}  // namespace

BigInteger compute_stoppably(const Watchdog& watchdog, std::size_t effort,
                             absl::FunctionRef<void(mpz_ptr)> compute) {
  watchdog.check();
  BigInteger result;
  mpz_ptr value = result.backend().data();
  if (!needs_child(watchdog, effort)) {
    compute(value);
    return result;
  }
  const std::string bytes = run_in_child(watchdog, [&] {
    compute(value);
    const std::string_view limbs(reinterpret_cast<const char*>(mpz_limbs_read(value)),
                                 mpz_size(value) * sizeof(mp_limb_t));
    return std::string(limbs) + (mpz_sgn(value) < 0 ? '-' : '+');
  });
  check_room_for_integer(bytes.size());
  mpz_import(value, bytes.size() / sizeof(mp_limb_t), -1, sizeof(mp_limb_t), 0, 0, bytes.data());
  if (bytes.back() == '-') mpz_neg(value, value);
  return result;
}

std::string digits_of(const Watchdog& watchdog, Term integer, int base) {
  if (integer.is_small() && base == 10) return std::to_string(integer.small_value());
  const BigInteger number = big_integer_of(integer);
  const mpz_srcptr value = number.backend().data();
  const auto write = [&] {
    std::string digits(mpz_sizeinbase(value, base) + 2, '\0');
    digits.resize(std::strlen(mpz_get_str(digits.data(), base, value)));
    return digits;
  };
  return needs_child(watchdog, gcd_effort * mpz_sizeinbase(value, 2)) ? run_in_child(watchdog, write)
                                                                      : write();
}

}  // namespace lazuli
