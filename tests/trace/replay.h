#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "engine/syntax/term_parser.h"
#include "strategies/rewriter.h"

namespace lazuli::testing {

// Checks a JSON trace from its text alone, with the parser and the compiled evaluator. A fault throws.
class Replay {
 public:
  using Json = nlohmann::json;

  Replay(const std::shared_ptr<const Module>& module, std::shared_ptr<const BuiltinTable> builtins);

  // Returns the number of steps.
  int check(const Json& trace);

 private:
  // One reduction, or one condition with the reductions of its sides.
  struct Level {
    std::optional<Root> term;
    int starts_left = 0;
  };

  Root parse(const std::string& text, KindId kind = no_kind);
  void require_equal(const Root& one, const Root& other, const std::string& what);
  Root normal_form(const Root& term) { return {store_, rewriter_.reduce(term.get())}; }
  void check_step(const Json& event, Level& level);
  void check_statement(const Json& event, const std::string& redex);
  void check_instance(const Statement& statement, const Json& event, const std::string& redex);

  Rewriter rewriter_;
  Store& store_;
  TermParser parser_;
};

}  // namespace lazuli::testing
