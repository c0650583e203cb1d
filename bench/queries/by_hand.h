#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lazuli::bench {

// A query whose size is the word SIZE, beside the plain C++ that gives the same integer.
struct Contest {
  std::string name;
  std::string query;
  std::int64_t size;
  std::int64_t (*by_hand)(std::int64_t size);
};

std::vector<Contest> contests();

}  // namespace lazuli::bench
