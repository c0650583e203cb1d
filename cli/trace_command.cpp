#include "cli/trace_command.h"

#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <sstream>

#include "cli/ocl_workspace.h"
#include "cli/session.h"
#include "cli/trace/profile.h"
#include "cli/trace/recording.h"
#include "engine/modules/fault.h"
#include "engine/source/read_source.h"
#include "ocl/binding/objects.h"
#include "ocl/syntax/parser.h"

namespace lazuli {
namespace {

constexpr std::size_t default_steps = 10'000;
// The stepper keeps every term, so a trace that a filter keeps silent needs an end too.
constexpr std::uint64_t default_rewrites = 1'000'000;

class TraceCommand {
 public:
  explicit TraceCommand(const TraceCommandOptions& options) : options_(options) {
    trace_.labels = {options.labels.begin(), options.labels.end()};
    trace_.operators = {options.operators.begin(), options.operators.end()};
    trace_.condition_depth = options.depth.value_or(TraceOptions::unlimited);
    trace_.term_depth = options.term_depth.value_or(TraceOptions::unlimited);
    trace_.shows_builtins = !options.no_builtins;
    trace_.first_step = options.from.value_or(1);
    trace_.most_steps = options.steps.value_or(default_steps);
    trace_.shares = !options.no_sharing;
    const std::size_t width = options.width.value_or(options.format == "json" ? 0 : trace_.paint.width);
    trace_.paint.width = width == 0 ? PaintOptions::widest : std::min(width, PaintOptions::widest);
    trace_.paint.with_graphs = options.format != "text" && options.format != "latex";
    rewriter_.count_statements = options.profile;
    if (!options.profile && !rewriter_.limits.max_rewrites) rewriter_.limits.max_rewrites = default_rewrites;
  }

  ExitStatus run() {
    const ExitStatus status = options_.ocl.expression ? trace_query(*options_.ocl.expression) : trace_files();
    if (writer_) writer_->finish();
    if (status == ExitStatus::Done && !writer_ && !options_.profile)
      diagnostics_.error({}, "there is nothing to trace; add a command such as 'reduce TERM .' to the file");
    if (writer_ && !options_.pipeline) {
      report_unmet(trace_.labels, labels_, "equation has the label ");
      report_unmet(trace_.operators, operators_, "operator is named ");
    }
    print_diagnostics(diagnostics_);
    return std::max(status, diagnostics_.error_count() > 0 ? ExitStatus::BadInput : ExitStatus::Done);
  }

 private:
  // Made for the first trace, so that bad input leaves no empty document behind.
  TraceWriter& writer_for(const Module& module) {
    for (const auto& statement : module.statements) labels_.insert(statement->label);
    for (SymbolId id = first_operator; id < module.signature.symbol_count(); ++id)
      operators_.insert(module.signature.symbol(id).name);
    if (writer_) return *writer_;
    const std::string& format = options_.format;
    writer_ = format == "json"    ? make_json_writer(std::cout)
              : format == "html"  ? make_html_writer(std::cout)
              : format == "latex" ? make_latex_writer(std::cout, options_.brief)
              : format == "dot"   ? make_dot_writer(std::cout)
                                : make_text_writer(std::cout, {options_.brief, wants_colour(STDOUT_FILENO)});
    return *writer_;
  }

  void report_unmet(const std::set<std::string>& wanted, const std::set<std::string>& known,
                    const std::string& what) {
    for (const std::string& name : wanted) {
      if (!known.contains(name))
        diagnostics_.error({}, "no " + what + quote(name) + suggestion(name, {known.begin(), known.end()}));
    }
  }

  ExitStatus trace_files() {
    SessionOptions session_options{.rewriter = rewriter_, .colour = wants_colour(STDERR_FILENO)};
    session_options.settings.profile = options_.profile;
    session_options.without_strategies = options_.ocl.strict;
    if (!options_.profile) {
      session_options.reduce = [&](OpenModule& module, const Expression& term, const Settings& settings) {
        trace_.paint.print = settings.print;
        trace_.paint.variables = module.variables();
        record_reduction(module.rewriter(), term, trace_, writer_for(module.module()));
      };
    }
    // What other commands print has no place in a document.
    std::ostream nowhere(nullptr);
    Session session(session_options, options_.format == "text" ? std::cout : nowhere, std::cerr);
    session.run_each(options_.files);
    return session.status();
  }

  ExitStatus trace_query(const std::string& expression) {
    const SourcePtr source = decode_source(expression_source("")->name(), expression, diagnostics_);
    const std::optional<OclWorkspace> workspace = OclWorkspace::load(options_.ocl, diagnostics_);
    if (!workspace || !source) return ExitStatus::BadInput;
    try {
      trace_query(*workspace, source);
      return ExitStatus::Done;
    } catch (const ocl::Refusal& refusal) {
      diagnostics_.add(refusal.diagnostic());
      return ExitStatus::BadInput;
    } catch (const LimitReached& limit) {
      diagnostics_.error({}, limit.what());
      return ExitStatus::LimitReached;
    }
  }

  void trace_query(const OclWorkspace& workspace, const SourcePtr& source) {
    const ocl::Session& session = workspace.session();
    const ocl::Compiler& compiler = workspace.compiler();
    ocl::Program program = compiler.program();
    const ocl::BoundQuery bound =
        session.compile(program, *ocl::parse_expression(ocl::whole(source), compiler.dialect()),
                        workspace.self(), diagnostics_);
    print_diagnostics(diagnostics_);
    const auto answer = [&](ocl::Evaluation& evaluation) {
      std::ostringstream text;
      ocl::WithObjects<ocl::TextSink> sink(text, ocl::Extent::Finite);
      sink.read_from(session.binding(), evaluation);
      evaluation.read(bound.query, session.run(evaluation, bound), sink, options_.ocl.take);
      sink.finish();
      return text.str().substr(0, text.str().find_last_not_of('\n') + 1);
    };
    if (options_.profile) {
      if (bound.query.extent == ocl::Extent::Infinite && !options_.ocl.take)
        throw LimitReached(Limit::Size, "the answer is infinite; ask for a part of it, or give --take");
      ocl::Evaluation evaluation(compiler, program, rewriter_);
      std::cout << answer(evaluation) << '\n';
      return write_profile(evaluation.rewriter(), std::cout);
    }
    trace_.paint.name_of_handle = [&](Term object) {
      return ocl::subject_of(session.model(), static_cast<model::ObjectId>(object.handle_value())).name;
    };
    record_query({compiler, program, bound.query, answer}, rewriter_, trace_, options_.pipeline,
                 writer_for(program.module()));
  }

  const TraceCommandOptions& options_;
  RewriterOptions rewriter_ = options_.ocl.evaluation.rewriter_options();
  TraceOptions trace_;
  Diagnostics diagnostics_;
  std::unique_ptr<TraceWriter> writer_;
  std::set<std::string> labels_;  // Those of the modules that were traced.
  std::set<std::string> operators_;
};

const char* misuse_in(const TraceCommandOptions& options) {
  if (options.files.empty() && !options.ocl.expression)
    return "give a Maude file, or an OCL expression with -e";
  if (options.pipeline && options.format == "dot")
    return "--pipeline shows no terms, so it has no graph to draw";
  if (options.profile && options.format != "text") return "--profile is written only as text";
  if (options.profile && options.no_sharing)
    return "--profile counts with sharing, so it cannot go with --no-sharing";
  return nullptr;
}

}  // namespace

ExitStatus run_trace(const TraceCommandOptions& options) {
  if (const char* misuse = misuse_in(options)) {
    std::cerr << "lazuli: error: " << misuse << "\nTry 'lazuli trace --help'.\n";
    return ExitStatus::BadInput;
  }
  return TraceCommand(options).run();
}

}  // namespace lazuli
