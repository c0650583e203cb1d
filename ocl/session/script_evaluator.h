#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "ocl/session/session.h"
#include "ocl/session/stored_value.h"

namespace lazuli::ocl {

// Reduces a script's expressions. Compiling one takes far longer than reducing it, so the code is kept for
// the next turn of a loop. No result is kept, since the model changes.
class ScriptEvaluator {
 public:
  struct Result {
    StoredValue stored;
    TypePtr type;
  };

  ScriptEvaluator(const Session& session, model::ObjectStore& objects, const RewriterOptions& options)
      : session_(session), objects_(objects), options_(options) {}

  // Throws Refusal and LimitReached, after which the evaluator is of no more use.
  Result evaluate(const Syntax& expression, std::optional<model::ObjectId> self, Diagnostics& warnings);

  void release_rewriter() { evaluation_.reset(); }

 private:
  // A variable's type can differ from turn to turn, and with it the meaning of the text.
  struct Version {
    std::vector<Parameter> parameters;
    Query query;
  };

  const Query& query_for(const Syntax& expression, const OuterNames& names, Diagnostics& warnings);
  Evaluation& fresh_evaluation();

  const Session& session_;
  model::ObjectStore& objects_;
  const RewriterOptions& options_;
  std::optional<Program> program_;
  std::multimap<std::tuple<SourcePtr, std::uint32_t, std::uint32_t>, Version> versions_;
  std::optional<Evaluation> evaluation_;
};

}  // namespace lazuli::ocl
