#pragma once

#include <absl/container/flat_hash_map.h>

#include <string>
#include <vector>

#include "ocl/model/editing.h"
#include "ocl/model/use/script.h"
#include "ocl/session/operation_calls.h"
#include "ocl/session/script_values.h"

namespace lazuli::ocl {

// Carries out .soil and .cmd scripts on a session's model.
class ScriptRunner {
 public:
  ScriptRunner(Session& session, const RewriterOptions& options, Diagnostics& diagnostics);

  // Returns false after reporting the first statement that fails. Throws LimitReached.
  bool run(const std::string& path);

 private:
  using Statement = model::ScriptStatement;

  // script_runner.cpp
  bool run_file(const std::string& path, const Span& requested_at);
  void execute_command(const std::vector<Statement>& statements);
  void execute(const std::vector<Statement>& statements);
  void execute(const Statement& statement);
  void execute_in_scope(const std::vector<Statement>& statements, const std::string& name,
                        const ScriptVariable& variable);
  void loop(const Statement& statement);
  void assign(const Statement& statement);
  void open(const Statement& statement);
  void reset();
  ScriptVariable evaluate(const model::Operand& operand);

  // script_changes.cpp
  model::ClassifierId find_class(const model::Name& name, bool is_association);
  model::ObjectId create(const model::Creation& creation);
  model::ObjectId create_one(model::ClassifierId type, const model::Name& name, const model::LinkEnds& ends);
  int line_of(const Span& span);
  std::string fresh_name(model::ClassifierId type);
  model::LinkEnds evaluate_ends(model::ClassifierId association,
                                const std::vector<model::Participant>& participants, const Span& span);
  void insert(const Statement& statement);
  void remove(const Statement& statement);
  void destroy(const Span& expression);
  void set(const Statement& statement);
  void store(model::ObjectId id, model::FeatureId feature, const ScriptVariable& given, const Span& span);

  Session& session_;
  model::Model& model_;
  Diagnostics& diagnostics_;
  ScriptValues values_;
  OperationCalls calls_;
  Watchdog watchdog_;
  model::DocumentId document_ = model::no_id;
  model::ObjectId first_created_;
  std::vector<std::string> open_files_;
  absl::flat_hash_map<model::ClassifierId, std::size_t> name_counters_;
  absl::flat_hash_map<std::string, std::vector<model::ClassifierId>> classifiers_named_;
  Span last_place_;  // That `line_of` was asked for.
  int last_line_ = 0;
  bool has_quit_ = false;
};

}  // namespace lazuli::ocl
