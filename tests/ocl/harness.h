#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ocl/evaluate/compiler.h"
#include "strategies/rewriter.h"

namespace lazuli::ocl::testing {

struct Mode {
  bool strict = false;
  bool twins = true;
  Evaluator evaluator = Evaluator::Native;
  Dialect dialect = Dialect::Ocl24;
  std::optional<std::uint64_t> warm_up;  // Without it, all code is optimised, and calls are counted.
  std::string definitions;               // An .ocl file below the project's root.
};

struct Answer {
  std::string text;  // As `lazuli ocl` prints it, or "error: " and the message.
  std::vector<std::uint64_t> calls;

  bool is_invalid() const { return text.starts_with("invalid"); }
  bool is_error() const { return text.starts_with("error: "); }
};

// Answers expressions within the test's own process.
class Harness {
 public:
  explicit Harness(const Mode& mode = {});

  Answer answer(const std::string& expression) const;

  // What real Maude makes of each expression.
  std::vector<std::string> answers_of_maude(const std::vector<std::string>& expressions) const;

  const Compiler& compiler() const { return compiler_; }

 private:
  Query compile(Program& program, const std::string& expression) const;

  Evaluator evaluator_;
  std::optional<std::uint64_t> warm_up_;
  Compiler compiler_;
};

bool has_maude();

}  // namespace lazuli::ocl::testing
