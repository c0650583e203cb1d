#pragma once

#include <atomic>
#include <optional>
#include <string>

#include "cli/ocl_command.h"
#include "ocl/session/session.h"

namespace lazuli {

// The library and files that `lazuli ocl` has loaded, and the ways in which it answers an expression.
class OclWorkspace {
 public:
  enum class View { Type, Equations, MaudeFile };

  struct JsonAnswer {
    std::string text;
    ExitStatus status = ExitStatus::Done;
  };

  // Returns nothing after reporting errors. Throws LimitReached.
  static std::optional<OclWorkspace> load(const OclOptions& options, Diagnostics& diagnostics,
                                          const std::atomic<bool>* interrupt = nullptr);

  const OclOptions& options() const { return options_; }
  const ocl::Compiler& compiler() const { return session_->compiler(); }
  const ocl::Session& session() const { return *session_; }
  std::optional<model::ObjectId> self() const { return self_; }

  // Makes the named object `self`, or returns why it cannot.
  std::optional<std::string> choose_self(const std::string& name);

  // These two write to standard output, and their errors to standard error.
  ExitStatus answer(const SourcePtr& source, const std::atomic<bool>* interrupt = nullptr) const;
  ExitStatus show(const SourcePtr& source, View view) const;

  JsonAnswer answer_in_json(const SourcePtr& source, const std::atomic<bool>* interrupt = nullptr) const;

 private:
  class Job;

  OclOptions options_;
  std::shared_ptr<const ocl::Session> session_;
  std::optional<model::ObjectId> self_;
  double load_milliseconds_ = 0;
};

// The object that `--self` names, or nothing after reporting why there is none.
std::optional<model::ObjectId> find_self(const model::Model& model, const std::string& name,
                                         Diagnostics& diagnostics);

SourcePtr expression_source(std::string text);
std::string json_error(std::string_view kind, std::string_view message, const Span& span = {});

}  // namespace lazuli
