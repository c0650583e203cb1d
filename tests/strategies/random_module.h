#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lazuli::testing {

// A module with random strategies, axioms, equations and memberships, and terms to reduce in it. No pattern
// matches a term in two ways that lead to different results, so each term has one right answer.
struct RandomModule {
  std::string text;
  std::vector<std::string> terms;
};

RandomModule random_module(std::uint64_t seed);

}  // namespace lazuli::testing
