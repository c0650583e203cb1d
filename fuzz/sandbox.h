#pragma once

#include <string>
#include <string_view>

namespace lazuli::fuzz {

// While one exists, no file can be read but those of a temporary folder, whatever an input tries to import.
// The folder has copies of the tests' and examples' models.
class Sandbox {
 public:
  Sandbox();
  ~Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;

  // Both return the file's whole path.
  std::string file(const std::string& name) const;
  std::string write(const std::string& name, std::string_view bytes) const;
};

}  // namespace lazuli::fuzz
