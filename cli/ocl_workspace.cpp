#include "cli/ocl_workspace.h"

#include <absl/strings/str_format.h>

#include <iostream>

#include "cli/progress_bar.h"
#include "cli/stopwatch.h"
#include "engine/store/region.h"
#include "ocl/binding/model_export.h"
#include "ocl/binding/objects.h"
#include "ocl/evaluate/evaluation.h"
#include "ocl/evaluate/export.h"
#include "ocl/evaluate/notation.h"
#include "ocl/syntax/parser.h"

namespace lazuli {
namespace {

constexpr const char* no_more_memory = "the system has no more memory to give";

ExitStatus report(Diagnostic diagnostic, ExitStatus status) {
  Diagnostics diagnostics;
  diagnostics.add(std::move(diagnostic));
  print_diagnostics(diagnostics);
  return status;
}

}  // namespace

// One expression, compiled and perhaps evaluated.
class OclWorkspace::Job {
 public:
  Job(const OclWorkspace& workspace, const SourcePtr& source)
      : workspace_(workspace), program_(workspace.compiler().program()) {
    const ocl::Compiler& compiler = workspace.compiler();
    Diagnostics warnings;
    bound_ = workspace.session().compile(
        program_, *ocl::parse_expression(ocl::whole(source), compiler.dialect()), workspace.self_, warnings);
    print_diagnostics(warnings);
  }

  const ocl::Program& program() const { return program_; }
  const ocl::Query& query() const { return bound_.query; }

  template <typename Sink>
  void evaluate(ocl::WithObjects<Sink>& sink, const std::atomic<bool>* interrupt) {
    RewriterOptions options = workspace_.options_.evaluation.rewriter_options();
    options.count_statements = workspace_.options_.stats;
    options.limits.interrupt = interrupt;
    ocl::Evaluation evaluation(workspace_.compiler(), program_, options);
    sink.read_from(workspace_.session().binding(), evaluation);
    evaluation.read(query(), workspace_.session().run(evaluation, bound_), sink, workspace_.options_.take);
    milliseconds_ = stopwatch_.real_milliseconds();
    if (!options.count_statements) return;
    rewrites_ = evaluation.rewriter().rewrites();
    for (const ocl::IteratorSite& site : query().iterators)
      calls_.push_back(evaluation.rewriter().applications_of(site.statement));
  }

  std::string maude_file() const {
    const ocl::Session& session = workspace_.session();
    ocl::Evaluation evaluation(session.compiler(), program_, {});
    const std::vector<Term> arguments = session.arguments_of(bound_, evaluation.rewriter().store());
    return ocl::maude_file(session.compiler().specification(), program_, query(), workspace_.options_.take,
                           ocl::export_model(session.binding(), program_, query(), evaluation, arguments));
  }

  std::string statistics_in_text() const {
    std::string text = absl::StrFormat("rewrites: %d, loading: %.1f ms, evaluation: %.1f ms\n", rewrites_,
                                       workspace_.load_milliseconds_, milliseconds_);
    for (std::size_t i = 0; i < calls_.size(); ++i) {
      text += absl::StrFormat("%s at %d:%d: %d call%s\n", query().iterators[i].name, position(i).line,
                              position(i).column, calls_[i], calls_[i] == 1 ? "" : "s");
    }
    return text;
  }

  std::string statistics_in_json() const {
    std::string text = absl::StrFormat(R"({"rewrites": %d, "load_ms": %.3f, "eval_ms": %.3f, "calls": [)",
                                       rewrites_, workspace_.load_milliseconds_, milliseconds_);
    for (std::size_t i = 0; i < calls_.size(); ++i) {
      text += absl::StrFormat(R"(%s{"iterator": %s, "line": %d, "column": %d, "count": %d})",
                              i == 0 ? "" : ", ", ocl::json_string(query().iterators[i].name),
                              position(i).line, position(i).column, calls_[i]);
    }
    return text + "]}";
  }

 private:
  Position position(std::size_t iterator) const {
    const Span& span = query().iterators[iterator].span;
    return span.file->position_of(span.begin);
  }

  const OclWorkspace& workspace_;
  Stopwatch stopwatch_;
  ocl::Program program_;
  ocl::BoundQuery bound_;
  double milliseconds_ = 0;
  std::uint64_t rewrites_ = 0;
  std::vector<std::uint64_t> calls_;
};

SourcePtr expression_source(std::string text) {
  return std::make_shared<SourceFile>("<expression>", std::move(text));
}

std::string json_error(std::string_view kind, std::string_view message, const Span& span) {
  return R"({"error": {"kind": )" + ocl::json_string(kind) + R"(, "message": )" + ocl::json_string(message) +
         ocl::json_place(span) + "}}";
}

std::optional<model::ObjectId> find_self(const model::Model& model, const std::string& name,
                                         Diagnostics& diagnostics) {
  const std::vector<model::ObjectId> found = model::objects_named(model, name);
  if (found.size() == 1) return found[0];
  diagnostics.error({}, found.empty() ? "no loaded model has an object `" + name + "` to be `self`"
                                      : "several files have an object `" + name + "`; name one, as in `" +
                                            model.document_of(found[0]).path + "#" + name + "`");
  return std::nullopt;
}

std::optional<std::string> OclWorkspace::choose_self(const std::string& name) {
  Diagnostics problem;
  const std::optional<model::ObjectId> found = find_self(session_->model(), name, problem);
  if (!found) return problem.take().front().message;
  self_ = found;
  return std::nullopt;
}

std::optional<OclWorkspace> OclWorkspace::load(const OclOptions& options, Diagnostics& diagnostics,
                                               const std::atomic<bool>* interrupt) {
  const Stopwatch stopwatch;
  const int errors = diagnostics.error_count();
  ProgressBar bar;
  RewriterOptions evaluation = options.evaluation.rewriter_options();
  evaluation.limits.interrupt = interrupt;
  OclWorkspace workspace;
  workspace.options_ = options;
  workspace.session_ = ocl::Session::load(
      {.files = options.models,
       .dialect = ocl::dialect_named(options.dialect),
       .strict = options.strict,
       .library_folder = options.library_folder,
       .evaluation = evaluation,
       .progress = [&](std::size_t done, std::size_t total) { bar.show("loading", done, total); }},
      diagnostics);
  if (!workspace.session_) return std::nullopt;
  for (const Diagnostic& error : workspace.session_->document_errors()) diagnostics.add(error);
  ocl::warn_of_conditions(workspace.session_->conditions(), diagnostics);
  // In a batch, an unknown `self` is the error of each request that names no other.
  if (const auto problem =
          options.self && !options.batch ? workspace.choose_self(*options.self) : std::nullopt)
    diagnostics.error({}, *problem);
  if (diagnostics.error_count() > errors) return std::nullopt;
  workspace.load_milliseconds_ = stopwatch.real_milliseconds();
  return workspace;
}

OclWorkspace::JsonAnswer OclWorkspace::answer_in_json(const SourcePtr& source,
                                                      const std::atomic<bool>* interrupt) const {
  try {
    Job job(*this, source);
    if (job.query().extent == ocl::Extent::Infinite && !options_.take) {
      return {json_error("limit", "the answer is infinite; ask for a part of it, or give --take",
                         job.query().span),
              ExitStatus::LimitReached};
    }
    ocl::WithObjects<ocl::JsonSink> sink(
        attainable({.max_memory = options_.evaluation.max_memory.value_or(std::size_t{1} << 30)}).max_memory);
    job.evaluate(sink, interrupt);
    return {R"({"value": )" + sink.text() + R"(, "type": )" + ocl::json_string(to_string(*job.query().type)) +
            (options_.stats ? R"(, "stats": )" + job.statistics_in_json() : "") + "}"};
  } catch (const ocl::Refusal& refusal) {
    const bool is_syntax = refusal.kind() == ocl::Refusal::Kind::Syntax;
    return {json_error(is_syntax ? "syntax" : "type", refusal.what(), refusal.span()), ExitStatus::BadInput};
  } catch (const LimitReached& limit) {
    return {json_error("limit", limit.what(), ocl::whole(source)), ExitStatus::LimitReached};
  } catch (const std::bad_alloc&) {
    return {json_error("limit", no_more_memory, ocl::whole(source)), ExitStatus::LimitReached};
  }
}

ExitStatus OclWorkspace::answer(const SourcePtr& source, const std::atomic<bool>* interrupt) const {
  if (options_.format == "json") {
    const JsonAnswer answer = answer_in_json(source, interrupt);
    std::cout << answer.text << '\n';
    return answer.status;
  }
  std::optional<ocl::WithObjects<ocl::TextSink>> sink;
  try {
    Job job(*this, source);
    job.evaluate(sink.emplace(std::cout, job.query().extent), interrupt);
    sink->finish();
    if (options_.stats) {
      std::cout.flush();
      std::cerr << job.statistics_in_text();
    }
    return ExitStatus::Done;
  } catch (const ocl::Refusal& refusal) {
    if (sink) sink->finish();
    return report(refusal.diagnostic(), ExitStatus::BadInput);
  } catch (const LimitReached& limit) {
    if (!std::cout) return ExitStatus::Done;  // Whoever read the answer has had enough.
    if (sink) sink->finish();
    return report({.message = limit.what()}, ExitStatus::LimitReached);
  } catch (const std::bad_alloc&) {
    if (sink) sink->finish();
    return report({.message = no_more_memory}, ExitStatus::LimitReached);
  }
}

ExitStatus OclWorkspace::show(const SourcePtr& source, View view) const {
  try {
    const Job job(*this, source);
    if (view == View::Type) std::cout << to_string(*job.query().type) << '\n';
    if (view == View::Equations)
      std::cout << ocl::equations_beyond(compiler().program().module(), job.program());
    if (view == View::MaudeFile) std::cout << job.maude_file();
    return ExitStatus::Done;
  } catch (const ocl::Refusal& refusal) {
    return report(refusal.diagnostic(), ExitStatus::BadInput);
  }
}

}  // namespace lazuli
