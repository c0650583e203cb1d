#include <sstream>

#include "cli/serve/answer.h"
#include "cli/trace/recording.h"
#include "engine/source/read_source.h"
#include "ocl/evaluate/notation.h"
#include "ocl/syntax/parser.h"

namespace lazuli {
namespace {

constexpr std::size_t elements_taken = 10;

// A query without a model, compiled for lazy or for strict evaluation.
class PlainQuery {
 public:
  // Throws Refusal.
  PlainQuery(const SourcePtr& source, const SourcePtr& definitions, bool is_strict, Diagnostics& diagnostics)
      : compiler_(ocl::Specification::load({.strict = is_strict}, diagnostics), dialect) {
    const std::vector documents = {ocl::parse_document(definitions, dialect, diagnostics)};
    for (const ocl::Import& import : documents[0].imports)
      diagnostics.error(import.span,
                        "no file can be imported here; paste its definitions in place of this line");
    compiler_.define(documents, diagnostics);
    query_ = compiler_.compile(compiler_.program(), *ocl::parse_expression(ocl::whole(source), dialect), {},
                               diagnostics);
  }

  PlaygroundRun run() const {
    ocl::Evaluation evaluation(compiler_, compiler_.program(), PlaygroundAnswer::run_limits());
    PlaygroundRun run;
    try {
      run.result = answer(evaluation);
    } catch (const LimitReached& limit) {
      run.stopped = limit.what();
    }
    run.rewrites = evaluation.rewriter().rewrites();
    for (const ocl::IteratorSite& site : query_.iterators)
      run.calls.emplace_back(site.name, evaluation.rewriter().applications_of(site.statement));
    return run;
  }

  std::string trace(bool as_pipeline) const {
    const RunnableQuery query{compiler_, compiler_.program(), query_,
                              [&](auto& evaluation) { return answer(evaluation); }};
    return trace_in_json([&](TraceWriter& writer) {
      record_query(query, PlaygroundAnswer::trace_limits(), PlaygroundAnswer::trace_options(), as_pipeline,
                   writer);
    });
  }

 private:
  static constexpr ocl::Dialect dialect = ocl::Dialect::Ocl24;

  std::string answer(ocl::Evaluation& evaluation) const {
    std::ostringstream text;
    ocl::TextSink sink(text, ocl::Extent::Finite);
    evaluation.read(query_, evaluation.run(query_), sink, elements_taken);
    sink.finish();
    return text.str().substr(0, text.str().find_last_not_of('\n') + 1);
  }

  ocl::Compiler compiler_;
  ocl::Query query_;
};

}  // namespace

// What only strict evaluation refuses, such as an infinite range, is its outcome and no mistake.
PlaygroundAnswer answer_ocl(const PlaygroundRequest& request) {
  PlaygroundAnswer answer;
  Diagnostics diagnostics;
  const SourcePtr source = decode_source("program", request.text, diagnostics);
  const SourcePtr definitions = decode_source("definitions", request.definitions, diagnostics);
  try {
    if (source && definitions) {
      const PlainQuery lazy(source, definitions, false, diagnostics);
      if (request.runs) {
        answer.lazy = lazy.run();
        if (!request.is_strict) answer.trace = lazy.trace(request.as_pipeline);
        Diagnostics ignored;
        const PlainQuery strict(source, definitions, true, ignored);
        answer.strict = strict.run();
        if (request.is_strict) answer.trace = strict.trace(request.as_pipeline);
      }
    }
  } catch (const ocl::Refusal& refusal) {
    if (answer.lazy) answer.strict = {.stopped = refusal.what()};
    if (!answer.lazy) diagnostics.add(refusal.diagnostic());
  }
  answer.problems = diagnostics.take();
  return answer;
}

}  // namespace lazuli
