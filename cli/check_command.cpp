#include "cli/check_command.h"

#include <absl/strings/numbers.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

#include "cli/ocl_workspace.h"
#include "cli/progress_bar.h"
#include "cli/stopwatch.h"
#include "ocl/binding/model_export.h"
#include "ocl/check/check_model.h"
#include "ocl/check/constraint.h"
#include "ocl/check/violations_query.h"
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
void add_session_findings(const ocl::Session& session, bool with_conditions, ocl::Report& report,
                          Diagnostics& diagnostics) {
  report.errors.insert(report.errors.begin(), session.document_errors().begin(),
                       session.document_errors().end());
  if (with_conditions) report.conditions = session.conditions();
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

std::unique_ptr<ocl::Session> load(const CheckCommandOptions& options, ocl::Report& report,
                                   Diagnostics& diagnostics) {
  ProgressBar bar;
  try {
    return ocl::Session::load(
        {.files = options.files,
         .dialect = ocl::dialect_named(options.dialect),
         .strict = options.strict,
         .evaluation = options.evaluation.rewriter_options(),
         .progress = [&](std::size_t done, std::size_t total) { bar.show("loading", done, total); }},
        diagnostics);
  } catch (const LimitReached& limit) {
    diagnostics.error({}, limit.what());
    report.structure_reached_limit = true;
    return nullptr;
  }
}

ExitStatus emit_maude(const ocl::Session& session, std::optional<std::size_t> take,
                      Diagnostics& diagnostics) {
  for (const Diagnostic& error : session.document_errors()) diagnostics.add(error);
  try {
    ocl::Program program = session.compiler().program();
    const ocl::Query query = ocl::compile_violations(session.binding(), program, diagnostics);
    ocl::Evaluation evaluation(session.compiler(), program, {});
    const ocl::MaudeData data = ocl::export_model(session.binding(), program, query, evaluation, {});
    if (diagnostics.error_count() == 0)
      std::cout << ocl::maude_file(session.compiler().specification(), program, query, take, data);
  } catch (const ocl::Refusal& refusal) {
    diagnostics.add(refusal.diagnostic());
  }
  print_diagnostics(diagnostics);
  return diagnostics.error_count() == 0 ? ExitStatus::Done : ExitStatus::BadInput;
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
  const Stopwatch stopwatch;
  Diagnostics diagnostics;
  const CheckCommandOptions::Shard shard = options.shard.value_or(CheckCommandOptions::Shard());
  ocl::Report report = {.shard = {shard.index, shard.count}};
  const std::unique_ptr<ocl::Session> session = load(options, report, diagnostics);
  if (options.emit_maude && session) return emit_maude(*session, options.take, diagnostics);
  const std::optional<model::ObjectId> self =
      session && options.self ? find_self(session->model(), *options.self, diagnostics) : std::nullopt;
  const double loaded_at = stopwatch.real_milliseconds();
  if (session && self.has_value() == options.self.has_value()) {
    ProgressBar bar;
    RewriterOptions evaluation = options.evaluation.rewriter_options();
    evaluation.count_statements = options.stats;
    report = ocl::check_model(
        session->binding(),
        {.evaluation = evaluation,
         .jobs = options.jobs.value_or(1),
         .shard = report.shard,
         .progress = [&](std::size_t done, std::size_t total) { bar.show("checking", done, total); },
         .self = self,
         .take = options.take},
        diagnostics);
    add_session_findings(*session, report.shard.index == 1 && !self, report, diagnostics);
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
  if (options.stats) report.timing = {loaded_at, stopwatch.real_milliseconds() - loaded_at};
  if (!options.emit_maude) write(report, options.format);
  if (report.timing && options.format != "json") ocl::write_statistics(report, *report.timing, std::cerr);
  return status_of(report);
}

}  // namespace lazuli
