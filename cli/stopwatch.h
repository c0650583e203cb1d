#pragma once

#include <chrono>
#include <cstdint>
#include <ctime>

namespace lazuli {

class Stopwatch {
 public:
  struct Reading {
    std::int64_t cpu_microseconds;
    std::int64_t real_microseconds;
  };

  Reading read() const {
    const auto real =
        std::chrono::duration_cast<std::chrono::microseconds>(std::chrono::steady_clock::now() - real_start_);
    return {(std::clock() - cpu_start_) * 1'000'000 / CLOCKS_PER_SEC, real.count()};
  }

  double real_milliseconds() const {
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - real_start_).count();
  }

 private:
  std::clock_t cpu_start_ = std::clock();
  std::chrono::steady_clock::time_point real_start_ = std::chrono::steady_clock::now();
};

}  // namespace lazuli
