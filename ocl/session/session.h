#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ocl/binding/binding.h"
#include "ocl/binding/model_access.h"
#include "ocl/check/report.h"
#include "ocl/model/ecore/load_emf.h"

namespace lazuli::ocl {

struct SessionOptions {
  std::vector<std::string> files;  // Told apart by their extensions, in any order. Scripts run in theirs.
  Dialect dialect = Dialect::Ocl24;
  bool strict = false;
  bool joins = true;  // As in SpecificationOptions.
  std::string library_folder;
  RewriterOptions evaluation;  // For the expressions in scripts.
  model::LoadProgress progress;
  std::function<void(BuiltinTable&)> add_builtins;  // An embedding program's, for the .maude files.
};

struct ScriptVariable {
  model::Value value;
  TypePtr type;
};

// What an expression takes from outside: variables and objects of the scripts, and `self`.
struct OuterNames {
  std::vector<Parameter> parameters;
  std::vector<model::Value> values;
  model::PackageId home = model::no_id;  // Of `self`.
};

// An expression, with the values of the names that it takes from outside.
struct BoundQuery {
  Query query;
  std::vector<model::Value> arguments;
};

// The library, and all the metamodels, objects, constraints and definitions that some files give.
class Session {
 public:
  // Returns null after reporting errors. Throws LimitReached.
  static std::unique_ptr<Session> load(const SessionOptions& options, Diagnostics& diagnostics);

  const model::Model& model() const { return model_; }
  // For a transformation. From now on, `allInstances()` lists objects in the order in which they were made.
  model::Model& open_for_changes();
  model::LiveIndex& live_index() { return access_->live_index(); }
  const Compiler& compiler() const { return *compiler_; }
  const Binding& binding() const { return *binding_; }

  // Mistakes in Complete OCL files, and in the OCL of metamodels. Neither spoils more than what uses it.
  const std::vector<Diagnostic>& document_errors() const { return document_errors_; }
  const std::vector<Diagnostic>& metamodel_errors() const { return metamodel_errors_; }

  // The pre- and postconditions that the scripts met.
  const std::vector<InvariantResult>& conditions() const { return conditions_; }

  // Compiles into a copy of the compiler's program. The scripts' variables and objects are in scope.
  // Throws Refusal.
  BoundQuery compile(Program& program, const Syntax& expression, std::optional<model::ObjectId> self,
                     Diagnostics& warnings) const;
  // Its two steps.
  OuterNames outer_names(const Syntax& expression, std::optional<model::ObjectId> self) const;
  Query compile_with(Program& program, const Syntax& expression, const OuterNames& names,
                     Diagnostics& warnings) const;

  std::vector<Term> arguments_of(const BoundQuery& bound, Store& store) const;
  Term run(Evaluation& evaluation, const BoundQuery& bound) const;

  // A script's variable or object; after `@`, only an object.
  std::optional<ScriptVariable> variable_named(std::string_view name) const;
  std::vector<std::string> variable_names() const;

 private:
  friend class ScriptRunner;
  friend class ScriptValues;
  friend class OperationCalls;

  void bind(std::vector<Document>& documents, Diagnostics& diagnostics);

  model::Model model_;
  std::optional<ModelTypes> types_;
  std::optional<ModelAccess> access_;
  std::optional<Binding> binding_;
  std::optional<Compiler> compiler_;
  std::vector<Diagnostic> document_errors_;
  std::vector<Diagnostic> metamodel_errors_;
  std::vector<InvariantResult> conditions_;

  // The innermost last: a block, or an operation that was entered.
  std::vector<std::map<std::string, ScriptVariable, std::less<>>> scopes_{1};
};

}  // namespace lazuli::ocl
