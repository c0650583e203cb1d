#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/builtins/builtin_table.h"
#include "engine/signature/module.h"
#include "engine/store/store.h"

namespace lazuli {

class Observer;

enum class Evaluator {
  Native,       // Falls back to the interpreter where native code cannot run.
  Interpreter,  //
  Stepper,      // The plain definition: slow, and without call by need.
};

struct RewriterOptions {
  Evaluator evaluator = Evaluator::Native;
  Limits limits;
  bool count_statements = false;
  // Lets the collector drop the arguments of a suspended call once its normal form is known. Only for a
  // client that never matches, compares or prints a suspended call, but only reduces it.
  bool forget_suspensions = false;
  // For a client with many small jobs. This many rewrites are interpreted from code that is quick to compile.
  // The reduction that needs more starts again on optimised code, and is counted from there.
  std::optional<std::uint64_t> warm_up;
  bool collect_at_every_allocation = false;  // For tests.
};

// A variable of a pattern, and what a match gave it.
struct Binding {
  Term variable;
  Term value;
};

// Reduces the terms of one module. Operators are compiled on first use, so making one is cheap.
class Rewriter {
 public:
  Rewriter(std::shared_ptr<const Module> module, std::shared_ptr<const BuiltinTable> builtins,
           const RewriterOptions& options = {});
  ~Rewriter();

  Store& store();

  // The normal form under the operators' strategies. Every term that is not in a Root is invalid afterwards.
  // Throws LimitReached, whose message names the limit and the busiest operators.
  Term reduce(Term term);

  // Calls `found` with each match that satisfies the conditions, until it returns false.
  void match(const Expression& pattern, Term subject, std::span<const Condition> conditions,
             const std::function<bool(std::span<const Binding>)>& found);

  // Until this is called with null, the stepper does the reductions and tells the observer of each step.
  void observe(Observer* observer);

  // Begins a new job: the clock and the counts start again, and with them the limits.
  void restart();

  std::uint64_t rewrites() const;

  // How often module.statements[index] was applied; needs `count_statements`.
  std::uint64_t applications_of(std::size_t index) const;

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace lazuli
