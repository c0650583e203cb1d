#pragma once

#include "ocl/session/script_evaluator.h"

namespace lazuli::ocl {

// Evaluates the OCL in a script, and keeps the result in the store. Everything here throws Refusal and
// LimitReached.
class ScriptValues {
 public:
  ScriptValues(Session& session, const RewriterOptions& options, Diagnostics& warnings)
      : session_(session), evaluator_(session, session.model_.objects, options), warnings_(warnings) {}

  // As in USE, an invalid value is stored as null; there is a warning.
  ScriptVariable evaluate(const Span& expression, std::optional<model::ObjectId> self = std::nullopt);

  // `what` names the place in the error, as in "the qualifier".
  model::Value evaluate_as(const Span& expression, const TypePtr& type, const std::string& what);
  model::Value as(const ScriptVariable& given, const TypePtr& type, const std::string& what,
                  const Span& span) const;

  // An object that is not destroyed.
  model::ObjectId object_in(const ScriptVariable& given, const Span& span) const;

  // A collection's elements, nothing for null, or else the value itself.
  std::vector<model::Value> elements_of(model::Value value) const;

  // Makes room for another rewriter, since each may take all the memory that the limit allows.
  void release_rewriter() { evaluator_.release_rewriter(); }

 private:
  std::optional<ScriptVariable> written_out(const Syntax& syntax);

  Session& session_;
  ScriptEvaluator evaluator_;
  Diagnostics& warnings_;
};

}  // namespace lazuli::ocl
