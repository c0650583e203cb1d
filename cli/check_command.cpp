#include "cli/check_command.h"

#include <absl/strings/numbers.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

#include "cli/progress_bar.h"
#include "ocl/check/check_model.h"
#include "ocl/check/constraint.h"
#include "ocl/session/session.h"

namespace lazuli {
namespace {

void write(const ocl::Report& report, const std::string& format) {
  if (format == "json") return ocl::write_json(report, std::cout);
  if (format == "junit") return ocl::write_junit(report, std::cout);
  if (format == "sarif") return ocl::write_sarif(report, std::cout, LAZULI_VERSION);
  ocl::write_text(report, std::cout, wants_colour(STDOUT_FILENO));
}

// What the session found while loading. Scripts run in every shard, and only the first reports on them.
void add_session_findings(const ocl::Session& session, ocl::Report& report, Diagnostics& diagnostics) {
  report.errors.insert(report.errors.begin(), session.document_errors().begin(),
                       session.document_errors().end());
  if (report.shard.index == 1) report.conditions = session.conditions();
  for (ocl::InvariantResult& condition : report.conditions) {
    if (condition.error) report.errors.push_back(*std::exchange(condition.error, std::nullopt));
  }
  for (const Diagnostic& error : session.metamodel_errors()) diagnostics.warning(error.span, error.message);
  if (report.objects_in_all_shards == 0) {
    report.errors.push_back(
        {.message = "there is nothing to check: the files have no objects; add an XMI file, or a "
                    ".soil or .cmd script"});
  } else if (report.evaluations() == 0 && report.shard.count == 1 && report.error_count() == 0) {
    diagnostics.warning({}, std::string(report.invariants.empty() ? "there are no invariants"
                                                                  : "no invariant applies to these objects") +
                                ", so only the structure was checked");
  }
}

ExitStatus status_of(const ocl::Report& report) {
  if (report.reached_limit()) return ExitStatus::LimitReached;
  if (report.error_count() > 0) return ExitStatus::BadInput;
  return report.violations() + report.structure.size() > 0 ? ExitStatus::Violation : ExitStatus::Done;
}

}  // namespace

std::optional<CheckCommandOptions::Shard> parse_shard(const std::string& text) {
  CheckCommandOptions::Shard shard;
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos || !absl::SimpleAtoi(text.substr(0, slash), &shard.index) ||
      !absl::SimpleAtoi(text.substr(slash + 1), &shard.count)) {
    return std::nullopt;
  }
  return shard.index >= 1 && shard.index <= shard.count ? std::optional(shard) : std::nullopt;
}

ExitStatus run_check(const CheckCommandOptions& options) {
  Diagnostics diagnostics;
  ProgressBar bar;
  const auto session = ocl::Session::load(
      {.files = options.files,
       .dialect = ocl::dialect_named(options.dialect),
       .strict = options.strict,
       .evaluation = options.evaluation.rewriter_options(),
       .progress = [&](std::size_t done, std::size_t total) { bar.show("loading", done, total); }},
      diagnostics);
  bar.clear();
  const CheckCommandOptions::Shard shard = options.shard.value_or(CheckCommandOptions::Shard());
  ocl::Report report = {.shard = {shard.index, shard.count}};
  if (session) {
    report = ocl::check_model(
        session->binding(),
        {.evaluation = options.evaluation.rewriter_options(),
         .jobs = options.jobs.value_or(1),
         .shard = report.shard,
         .progress = [&](std::size_t done, std::size_t total) { bar.show("checking", done, total); }},
        diagnostics);
    bar.clear();
    add_session_findings(*session, report, diagnostics);
  } else {
    // A CI server should find a report that says why there was no check.
    for (Diagnostic& each : diagnostics.take()) {
      if (each.severity == Severity::Error) {
        report.errors.push_back(std::move(each));
      } else {
        diagnostics.add(std::move(each));
      }
    }
  }
  for (const Diagnostic& error : report.errors) diagnostics.add(error);
  for (const ocl::InvariantResult& invariant : report.invariants) {
    if (invariant.error) diagnostics.add(*invariant.error);
  }
  print_diagnostics(diagnostics);
  write(report, options.format);
  return status_of(report);
}

}  // namespace lazuli
