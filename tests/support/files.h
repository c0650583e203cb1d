#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace lazuli::testing {

std::filesystem::path project_root();
std::filesystem::path program_path();

std::string read_file(const std::filesystem::path& path);

// The files with this extension below some folders of the project, sorted, as paths from its root.
std::vector<std::string> files_below(const std::vector<std::string>& folders, const std::string& extension);

// The text with every character that GoogleTest forbids in a name turned into an underscore.
std::string as_test_name(std::string text);

// A new folder, which is removed with everything in it.
class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }

  // Returns the file's whole path.
  std::string write(const std::string& name, const std::string& bytes) const;

 private:
  std::filesystem::path path_;
};

}  // namespace lazuli::testing
