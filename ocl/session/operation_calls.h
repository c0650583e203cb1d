#pragma once

#include <optional>
#include <vector>

#include "ocl/model/use/script.h"
#include "ocl/session/script_values.h"

namespace lazuli::ocl {

// A script's `openter` and `opexit`, between which it does an operation's work. A condition that fails is
// noted in the session, and the script goes on.
class OperationCalls {
 public:
  OperationCalls(Session& session, ScriptValues& values, const RewriterOptions& options,
                 Diagnostics& warnings)
      : session_(session), values_(values), options_(options), warnings_(warnings) {}

  void enter(const model::ScriptStatement& statement);
  void exit(const model::ScriptStatement& statement);
  void abandon_all() { calls_.clear(); }

 private:
  struct Call {
    std::vector<model::OperationId> operations;  // The one that is called, and those that it overrides.
    std::vector<model::Value> arguments;         // The first is `self`.
    std::optional<model::ObjectStore> former_state;
    std::size_t scopes = 0;
  };

  std::vector<model::OperationId> find_operations(model::ObjectId self,
                                                  const model::ScriptStatement& statement) const;
  void check(const Call& call, bool is_exit, const Span& statement);
  InvariantResult& result_of(const model::Operation& operation, const model::Constraint& condition,
                             const std::string& fallback);

  Session& session_;
  ScriptValues& values_;
  const RewriterOptions& options_;
  Diagnostics& warnings_;
  std::vector<Call> calls_;
};

}  // namespace lazuli::ocl
