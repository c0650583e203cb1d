#include "fuzz/sandbox.h"

#include <fcntl.h>

#include <cerrno>
#include <cstdio>

#include "tests/support/files.h"

namespace lazuli::fuzz {
namespace {

namespace fs = std::filesystem;

struct ModelFolder : testing::TemporaryFolder {
  ModelFolder() {
    for (const char* models : {"tests/models/files", "examples/company", "examples/machine"})
      fs::copy(testing::project_root() / models, path());
  }
};

const ModelFolder& folder() {
  static const ModelFolder models;
  return models;
}

thread_local bool is_confined = false;

bool refuses(const char* path) {
  if (!is_confined || fs::path(path).lexically_normal().parent_path() == folder().path()) return false;
  errno = EACCES;
  return true;
}

}  // namespace

Sandbox::Sandbox() {
  folder();
  is_confined = true;
}

Sandbox::~Sandbox() { is_confined = false; }

std::string Sandbox::file(const std::string& name) const { return folder().path() / name; }

std::string Sandbox::write(const std::string& name, std::string_view bytes) const {
  // Some file systems flush a file that is overwritten.
  fs::remove(file(name));
  return folder().write(name, std::string(bytes));
}

// The linker's --wrap sends the readers' two ways of opening a file here.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
int __real_open(const char* path, int flags, mode_t mode);
std::FILE* __real_fopen(const char* path, const char* mode);

int __wrap_open(const char* path, int flags, mode_t mode) {
  return refuses(path) ? -1 : __real_open(path, flags, mode);
}

// libFuzzer writes a failing input with this.
std::FILE* __wrap_fopen(const char* path, const char* mode) {
  return mode[0] == 'r' && refuses(path) ? nullptr : __real_fopen(path, mode);
}
}
// NOLINTEND(readability-identifier-naming)

}  // namespace lazuli::fuzz
