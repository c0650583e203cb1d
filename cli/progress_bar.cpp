#include "cli/progress_bar.h"

#include <unistd.h>

#include <algorithm>
#include <iostream>

namespace lazuli {

using std::chrono_literals::operator""ms;

ProgressBar::ProgressBar()
    : next_drawing_(std::chrono::steady_clock::now() + 500ms), is_terminal_(isatty(STDERR_FILENO) != 0) {}

void ProgressBar::show(std::string_view work, std::size_t done, std::size_t total) {
  if (!is_terminal_ || total == 0 || std::chrono::steady_clock::now() < next_drawing_) return;
  next_drawing_ = std::chrono::steady_clock::now() + 100ms;
  constexpr std::size_t width = 30;
  done = std::min(done, total);
  const std::size_t filled = done * width / total;
  std::cerr << "\r\033[K" + std::string(work) + " [" + std::string(filled, '#') +
                   std::string(width - filled, '.') + "] " + std::to_string(done * 100 / total) + "%";
  is_drawn_ = true;
}

void ProgressBar::clear() {
  if (is_drawn_) std::cerr << "\r\033[K";
  is_drawn_ = false;
}

}  // namespace lazuli
