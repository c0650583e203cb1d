#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <string_view>

namespace lazuli {

// A bar on standard error, if that is a terminal, which appears only once the work has proved long.
class ProgressBar {
 public:
  ProgressBar();
  ~ProgressBar() { clear(); }
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  void show(std::string_view work, std::size_t done, std::size_t total);
  void clear();

 private:
  std::chrono::steady_clock::time_point next_drawing_;
  bool is_terminal_;
  bool is_drawn_ = false;
};

}  // namespace lazuli
