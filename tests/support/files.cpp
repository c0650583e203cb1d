#include "tests/support/files.h"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace lazuli::testing {

namespace fs = std::filesystem;

fs::path project_root() { return LAZULI_ROOT; }
fs::path program_path() { return LAZULI_PROGRAM; }

std::string read_file(const fs::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

std::vector<std::string> files_below(const std::vector<std::string>& folders, const std::string& extension) {
  std::vector<std::string> paths;
  for (const std::string& folder : folders) {
    if (!fs::exists(project_root() / folder)) continue;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(project_root() / folder)) {
      if (entry.path().extension() == extension)
        paths.push_back(entry.path().lexically_relative(project_root()));
    }
  }
  std::ranges::sort(paths);
  return paths;
}

std::string as_test_name(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
  return text;
}

TemporaryFolder::TemporaryFolder() {
  std::string pattern = fs::temp_directory_path() / "lazuli-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make a temporary folder");
  path_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string TemporaryFolder::write(const std::string& name, const std::string& bytes) const {
  const fs::path file = path_ / name;
  fs::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << bytes;
  return file;
}

}  // namespace lazuli::testing
