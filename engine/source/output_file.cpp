#include "engine/source/output_file.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <utility>

namespace lazuli {
namespace {

namespace fs = std::filesystem;

constexpr int ending_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ, SIGXCPU};

std::string message_of(int error) { return std::generic_category().message(error); }

bool may(int mode, const fs::path& path) { return faccessat(AT_FDCWD, path.c_str(), mode, AT_EACCESS) == 0; }

}  // namespace

OutputPath::OutputPath(std::string name) : name_(std::move(name)) {
  if (name_.empty()) refuse("the name is empty");
  if (name_ == "-") {
    descriptor_ = STDOUT_FILENO;
  } else {
    follow_links();
  }
  check_access();
}

void OutputPath::refuse(const std::string& cause) const {
  throw OutputError(OutputError::Kind::BadPath, name_, cause);
}

// One link at a time, since /dev/stdout leads through /proc/self/fd to a file that is not ours to replace.
void OutputPath::follow_links() {
  constexpr int most_links = 40;
  target_ = name_;
  for (int links = 0; links < most_links; ++links) {
    std::error_code error;
    const fs::path given = target_.has_parent_path() ? target_.parent_path() : ".";
    const fs::path folder = fs::canonical(given, error);
    if (error == std::errc::no_such_file_or_directory) refuse("there is no folder '" + given.string() + "'");
    if (error) refuse(error.message());
    const std::string file = target_.filename();
    target_ = folder / file;
    if (folder == fs::canonical("/proc/self/fd", error))
      std::from_chars(file.data(), file.data() + file.size(), descriptor_);
    if (descriptor_ >= 0 || !fs::is_symlink(target_, error)) return;
    target_ = folder / fs::read_symlink(target_, error);
  }
  refuse(message_of(ELOOP));
}

void OutputPath::check_access() {
  if (descriptor_ >= 0) {
    is_stream_ = true;
    const int flags = fcntl(descriptor_, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) refuse("it is not open for writing");
    return;
  }
  struct stat status = {};
  if (stat(target_.c_str(), &status) == 0) {
    if (S_ISDIR(status.st_mode)) refuse("it is a folder; name a file in it");
    if (!may(W_OK, target_)) refuse(message_of(errno));
    is_stream_ = !S_ISREG(status.st_mode);
  } else if (errno != ENOENT) {
    refuse(message_of(errno));
  }
  if (!is_stream_ && !may(W_OK | X_OK, target_.parent_path()))
    refuse("its folder takes no new file: " + message_of(errno));
}

fs::path OutputPath::folder() const {
  std::error_code ignored;
  return is_stream_ ? fs::current_path(ignored) : target_.parent_path();
}

bool OutputPath::is_file(const std::string& other) const {
  struct stat own = {};
  struct stat others = {};
  if ((descriptor_ >= 0 ? fstat(descriptor_, &own) : stat(target_.c_str(), &own)) != 0) return false;
  return S_ISREG(own.st_mode) && stat(other.c_str(), &others) == 0 && own.st_dev == others.st_dev &&
         own.st_ino == others.st_ino;
}

OutputFile::OutputFile(OutputPath path, mode_t mode) : path_(std::move(path)) {
  sigemptyset(&fatal_signals_);
  if (!path_.is_stream()) {
    hold_signals();
    open_draft(mode);
  } else if (path_.descriptor_ >= 0) {
    descriptor_ = fcntl(path_.descriptor_, F_DUPFD_CLOEXEC, 0);
  } else {
    descriptor_ = open(path_.target_.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY);
  }
  if (descriptor_ >= 0) return;
  const int error = errno;
  release();
  if (error == ENOSPC || error == EDQUOT) fail(error);
  path_.refuse(message_of(error));
}

OutputFile::~OutputFile() { release(); }

void OutputFile::release() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!draft_.empty()) unlink(draft_.c_str());
  if (!path_.is_stream()) pthread_sigmask(SIG_SETMASK, &earlier_mask_, nullptr);
}

// A signal that is ignored or handled is the program's own business.
void OutputFile::hold_signals() {
  for (const int signal : ending_signals) {
    struct sigaction action = {};
    if (sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_DFL)
      sigaddset(&fatal_signals_, signal);
  }
  pthread_sigmask(SIG_BLOCK, &fatal_signals_, &earlier_mask_);
}

void OutputFile::stop_if_signalled() const {
  sigset_t pending;
  sigpending(&pending);
  for (const int signal : ending_signals) {
    if (sigismember(&pending, signal) == 1 && sigismember(&fatal_signals_, signal) == 1) fail(EINTR);
  }
}

void OutputFile::open_draft(mode_t new_mode) {
  struct stat replaced = {};
  const bool replaces = stat(path_.target_.c_str(), &replaced) == 0;
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    fs::path draft = path_.folder() / (".lazuli-" + std::to_string(getpid()) + "-" + std::to_string(attempt));
    descriptor_ = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, replaces ? 0600 : new_mode);
    if (descriptor_ < 0 && errno != EEXIST) return;
    if (descriptor_ >= 0) draft_ = std::move(draft);
  }
  if (!replaces) return;
  // Only root can give a file away. What one group was allowed must not go to another.
  const bool keeps_group = fchown(descriptor_, replaced.st_uid, replaced.st_gid) == 0 ||
                           fchown(descriptor_, static_cast<uid_t>(-1), replaced.st_gid) == 0;
  const mode_t mode = replaced.st_mode & 0777;
  fchmod(descriptor_, keeps_group ? mode : (mode & 0707) | (mode & 07) << 3);
}

void OutputFile::fail(int error) const {
  throw OutputError(error == EPIPE ? OutputError::Kind::ClosedPipe : OutputError::Kind::Failed, path_.name(),
                    message_of(error));
}

void OutputFile::write(std::string_view bytes) {
  stop_if_signalled();
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno == EAGAIN) {
      pollfd output{descriptor_, POLLOUT, 0};
      poll(&output, 1, -1);
    } else if (errno != EINTR) {
      fail(errno);
    }
  }
}

void OutputFile::finish() {
  if (descriptor_ < 0) return;
  if (!draft_.empty() && fsync(descriptor_) != 0 && errno != EINVAL) fail(errno);
  if (close(std::exchange(descriptor_, -1)) != 0) fail(errno);
  stop_if_signalled();
}

void OutputFile::commit() {
  finish();
  if (!draft_.empty() && std::rename(draft_.c_str(), path_.target_.c_str()) != 0) fail(errno);
  draft_.clear();
}

}  // namespace lazuli
