#include "tests/ocl/harness.h"

#include <gtest/gtest.h>

#include <sstream>

#include "engine/source/read_source.h"
#include "ocl/evaluate/evaluation.h"
#include "ocl/evaluate/export.h"
#include "ocl/evaluate/notation.h"
#include "ocl/syntax/parser.h"
#include "tests/support/files.h"
#include "tests/support/program.h"

namespace lazuli::ocl::testing {
namespace {

void require_silence(Diagnostics& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics.take()) throw std::runtime_error(render(diagnostic));
}

std::shared_ptr<const Specification> load(const Mode& mode) {
  Diagnostics diagnostics;
  auto specification = Specification::load({.strict = mode.strict, .twins = mode.twins}, diagnostics);
  require_silence(diagnostics);
  return specification;
}

// The text of a Maude string that has no escapes but for quotes and backslashes.
std::string unquoted(const std::string& literal) {
  std::string text;
  for (std::size_t i = 1; i + 1 < literal.size(); ++i) text += literal[literal[i] == '\\' ? ++i : i];
  return text;
}

}  // namespace

Harness::Harness(const Mode& mode)
    : evaluator_(mode.evaluator), warm_up_(mode.warm_up), compiler_(load(mode), mode.dialect) {
  if (mode.definitions.empty()) return;
  Diagnostics diagnostics;
  const SourcePtr file = read_source(lazuli::testing::project_root() / mode.definitions, diagnostics);
  require_silence(diagnostics);
  compiler_.define(std::vector{parse_document(file, mode.dialect, diagnostics)}, diagnostics);
  require_silence(diagnostics);
}

Query Harness::compile(Program& program, const std::string& expression) const {
  Diagnostics warnings;
  const auto source = std::make_shared<SourceFile>("<expression>", expression);
  return compiler_.compile(program, *parse_expression(whole(source), compiler_.dialect()), {}, warnings);
}

Answer Harness::answer(const std::string& expression) const {
  try {
    Program program = compiler_.program();
    const Query query = compile(program, expression);
    Evaluation evaluation(compiler_, program,
                          {.evaluator = evaluator_,
                           .limits = {.max_rewrites = 50'000'000},
                           .count_statements = !warm_up_,
                           .warm_up = warm_up_});
    std::ostringstream out;
    TextSink sink(out, Extent::Finite);
    evaluation.read(query, evaluation.run(query), sink);
    sink.finish();
    Answer answer{out.str()};
    answer.text.pop_back();
    for (const IteratorSite& site : query.iterators)
      answer.calls.push_back(evaluation.rewriter().applications_of(site.statement));
    return answer;
  } catch (const std::runtime_error& error) {
    return {std::string("error: ") + error.what()};
  }
}

std::vector<std::string> Harness::answers_of_maude(const std::vector<std::string>& expressions) const {
  Program program = compiler_.program();
  const Query first = compile(program, "0");
  std::string commands;
  for (const std::string& expression : expressions) {
    const Query query = compile(program, expression);
    commands += "reduce display(" + program.module().signature.symbol(query.symbol).name + ", unlimited) .\n";
  }
  const lazuli::testing::TemporaryFolder folder;
  const std::string path =
      folder.write("queries.maude", maude_file(compiler_.specification(), program, first, {}) + commands);
  const auto result =
      lazuli::testing::run_shell("timeout 100 maude -no-banner -no-wrap -batch '" + path + "'");
  EXPECT_EQ(result.errors, "");
  std::vector<std::string> answers;
  std::istringstream lines(result.out);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("result ")) answers.push_back(unquoted(line.substr(line.find(": ") + 2)));
  }
  if (!answers.empty()) answers.erase(answers.begin());
  return answers;
}

bool has_maude() { return lazuli::testing::run_shell("command -v maude").status == 0; }

}  // namespace lazuli::ocl::testing
