#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "cli/open_module.h"
#include "cli/options.h"
#include "cli/settings.h"
#include "engine/modules/clause.h"
#include "engine/modules/loader.h"

namespace lazuli {

struct SessionOptions {
  RewriterOptions rewriter;
  bool with_prelude = true;
  bool colour = false;
  Settings settings;  // At the start.
  bool without_strategies = false;
  bool may_load = true;
  // If set, these take the place of the `reduce` command, and of writing a diagnostic out.
  std::function<void(OpenModule&, const Expression&, const Settings&)> reduce;
  std::function<void(const Diagnostic&)> report;
};

// Executes Maude files: defines their modules, and carries out their commands.
class Session {
 public:
  Session(const SessionOptions& options, std::ostream& out, std::ostream& errors);

  // Returns false after `quit`. An interrupt skips the rest of the file.
  bool run(const SourcePtr& file);
  bool run_each(const std::vector<std::string>& paths);

  // What is added here is written out by `report`, and counts towards the status.
  Diagnostics& diagnostics() { return diagnostics_; }
  void report();
  ExitStatus status() const;

  // The names that could follow this start of a line.
  std::vector<std::string> completions(std::string_view before);

 private:
  void execute(Item item);
  void execute(const Clause& command);
  void execute_term_commands(Clause command);
  bool execute_term_command(const Clause& command, Diagnostics& diagnostics);
  bool reduce(OpenModule& module, const Phrase& phrase, bool explains, Diagnostics& diagnostics);
  void show(Cursor cursor);
  bool is_interrupted() const;

  // These return null when the module cannot be used, having said why.
  OpenModule* select(Cursor& cursor);
  OpenModule* open_current(const Span& span);

  SessionOptions options_;
  std::ostream& out_;
  std::ostream& errors_;
  Diagnostics diagnostics_;
  Library library_;
  Loader loader_;
  Settings settings_;
  std::shared_ptr<const BuiltinTable> builtins_;
  std::string current_name_;
  std::unique_ptr<OpenModule> open_;
  std::shared_ptr<const Module> opened_from_;
  std::string refused_name_;  // Commands in this module are skipped, and the user has been told.
  bool limit_was_reached_ = false;
};

}  // namespace lazuli
