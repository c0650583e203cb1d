#pragma once

#include "mola/program.h"
#include "ocl/session/session.h"

namespace lazuli::mola {

// A limit that was reached, with the statement that was running.
class StoppedAt : public LimitReached {
 public:
  StoppedAt(const LimitReached& limit, Span span) : LimitReached(limit), span_(std::move(span)) {}
  const Span& span() const { return span_; }

 private:
  Span span_;
};

struct Counts {
  std::uint64_t applications = 0;  // Of rules, text statements and loop heads.
  std::uint64_t rewrites = 0;
};

// Runs a program on the session that it was compiled for. The limits are those of the whole run. Returns
// nothing after reporting an error, and throws StoppedAt; either leaves the model half changed.
std::optional<Counts> run(const Program& program, ocl::Session& session, const RewriterOptions& options,
                          Diagnostics& diagnostics);

}  // namespace lazuli::mola
