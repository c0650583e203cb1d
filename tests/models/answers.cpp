#include "tests/models/answers.h"

#include <sstream>

#include "ocl/binding/objects.h"
#include "ocl/model/text.h"
#include "ocl/syntax/parser.h"

namespace lazuli::testing {

std::unique_ptr<ocl::Session> load_session(const ocl::SessionOptions& options) {
  Diagnostics diagnostics;
  std::unique_ptr<ocl::Session> session = ocl::Session::load(options, diagnostics);
  for (const Diagnostic& each : diagnostics.take()) {
    if (each.severity == Severity::Error) throw std::runtime_error(render(each));
  }
  for (const Diagnostic& each : session->document_errors()) throw std::runtime_error(render(each));
  return session;
}

std::string answer_of(const ocl::Session& session, const std::string& expression,
                      std::optional<model::ObjectId> self) {
  try {
    ocl::Program program = session.compiler().program();
    Diagnostics warnings;
    const ocl::SyntaxPtr syntax =
        ocl::parse_expression(model::span_over("case", expression), session.compiler().dialect());
    const ocl::BoundQuery bound = session.compile(program, *syntax, self, warnings);
    ocl::Evaluation evaluation(session.compiler(), program, {.limits = {.max_rewrites = 10'000'000}});
    std::ostringstream out;
    ocl::WithObjects<ocl::TextSink> sink(out, ocl::Extent::Finite);
    sink.read_from(session.binding(), evaluation);
    evaluation.read(bound.query, session.run(evaluation, bound), sink);
    sink.finish();
    return std::string(model::trim(out.str()));
  } catch (const ocl::Refusal& refusal) {
    return std::string("error: ") + refusal.what();
  }
}

}  // namespace lazuli::testing
