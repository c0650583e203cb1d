#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/options.h"

namespace lazuli {

struct CheckCommandOptions {
  struct Shard {
    std::size_t index = 1;
    std::size_t count = 1;
  };

  std::vector<std::string> files;
  std::string format = "text";
  std::string dialect = "2.4";
  bool strict = false;
  bool stats = false;
  bool emit_maude = false;
  std::optional<std::string> self;
  std::optional<std::size_t> take;
  std::optional<std::size_t> jobs;
  std::optional<Shard> shard;
  EvaluationOptions evaluation;
};

// Reads "I/N", where I is from 1 to N.
std::optional<CheckCommandOptions::Shard> parse_shard(const std::string& text);

// `lazuli check`
ExitStatus run_check(const CheckCommandOptions& options);

}  // namespace lazuli
