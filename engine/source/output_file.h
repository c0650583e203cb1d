#pragma once

#include <sys/types.h>

#include <csignal>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

namespace lazuli {

// Why a file cannot be written.
class OutputError : public std::runtime_error {
 public:
  enum class Kind {
    BadPath,
    Failed,      // As on a full disk.
    ClosedPipe,  // Its reader has gone.
  };

  OutputError(Kind kind, const std::string& path, const std::string& cause)
      : std::runtime_error("cannot write '" + path + "': " + cause), kind_(kind) {}
  Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

// A place that can be written; "-" is standard output. Making one changes nothing there.
class OutputPath {
 public:
  explicit OutputPath(std::string name);  // Throws OutputError.

  const std::string& name() const { return name_; }

  // A device, a pipe or an open descriptor, which is written to and never replaced.
  bool is_stream() const { return is_stream_; }

  // The file's real folder, or for a stream the current one.
  std::filesystem::path folder() const;

  // Whether it is this regular file under any name.
  bool is_file(const std::string& other) const;

 private:
  friend class OutputFile;

  void follow_links();
  void check_access();
  [[noreturn]] void refuse(const std::string& cause) const;

  std::string name_;
  std::filesystem::path target_;  // Where its symbolic links lead.
  int descriptor_ = -1;           // If it names one of ours.
  bool is_stream_ = false;
};

// Replaces a file whole or not at all: the text goes to a draft beside it, which `commit` renames. A signal
// that would end the program waits until the draft is gone. Every function throws OutputError.
class OutputFile {
 public:
  // A file that is replaced keeps its permissions, and a new one gets `mode` less the umask.
  explicit OutputFile(OutputPath path, mode_t mode = 0666);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);  // Unbuffered.

  // Does all of `commit` that a full disk could stop, so that several files can be replaced together.
  void finish();
  void commit();

 private:
  void open_draft(mode_t new_mode);
  void hold_signals();
  void release();
  void stop_if_signalled() const;
  [[noreturn]] void fail(int error) const;

  OutputPath path_;
  std::filesystem::path draft_;
  int descriptor_ = -1;
  sigset_t fatal_signals_{};
  sigset_t earlier_mask_{};
};

}  // namespace lazuli
