// Every step of a JSON trace is an instance of the statement that it names, and the last term is the result.

#include "tests/trace/replay.h"

#include <gtest/gtest.h>

#include "engine/modules/library.h"
#include "ocl/session/session.h"
#include "ocl/syntax/parser.h"
#include "tests/strategies/random_module.h"
#include "tests/support/dice.h"
#include "tests/support/files.h"
#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

using Json = nlohmann::json;

class MaudeFile {
 public:
  explicit MaudeFile(const std::string& text) : text_("set print format off . " + text) {
    library_.define_all(std::make_shared<const SourceFile>("<standard input>", text_), diagnostics_);
  }

  std::string output_of(std::vector<std::string> arguments) const {
    arguments.emplace_back("-");
    return run_program(arguments, text_).out;
  }

  int replay(const Json& trace) {
    const auto module = library_.flatten(trace.at("module").get<std::string>(), diagnostics_);
    return Replay(module, builtins_).check(trace);
  }

 private:
  std::string text_;
  Library library_;
  Diagnostics diagnostics_;
  std::shared_ptr<const BuiltinTable> builtins_ = std::make_shared<const BuiltinTable>(standard_builtins());
};

// Replays those of the file's traces that end within some steps, and returns the number of steps.
int replay_file(const std::string& text, const std::string& most_steps) {
  MaudeFile file(text);
  const Json traces =
      Json::parse(file.output_of({"trace", "--format", "json", "--steps", most_steps})).at("traces");
  const std::string transcript = file.output_of({"run", "--max-rewrites", "20000"});
  std::size_t place = 0;
  int steps = 0;
  for (const Json& trace : traces) {
    place = transcript.find("reduce in ", place) + 1;
    if (trace.contains("stopped")) continue;
    SCOPED_TRACE(trace.at("term"));
    steps += file.replay(trace);
    const std::size_t line = transcript.find("\nresult ", place) + 1;
    EXPECT_EQ(transcript.substr(line, transcript.find('\n', line) - line),
              "result " + trace.at("sort").get<std::string>() + ": " + trace.at("result").get<std::string>());
  }
  return steps;
}

class ReplayOfFile : public ::testing::TestWithParam<std::string> {};

TEST_P(ReplayOfFile, EndsInWhatRunGives) {
  EXPECT_GT(replay_file(read_file(project_root() / GetParam()), "600"), 0);
}

INSTANTIATE_TEST_SUITE_P(All, ReplayOfFile,
                         ::testing::Values("examples/sieve.maude", "examples/playground/2-sharing.maude",
                                           "examples/playground/3-neighbours.maude",
                                           "tests/trace/conditions.maude",
                                           "tests/programs/imperative-language.maude",
                                           "tests/programs/search-trees.maude", "tests/prelude/rat.maude",
                                           "tests/prelude/stream.maude"),
                         [](const auto& test) { return as_test_name(test.param); });

TEST(Replay, HoldsForRandomStrategiesAxiomsAndMemberships) {
  int steps = 0;
  const int seeds = seed_count(12);
  for (int seed = 0; seed < seeds && !HasFailure(); ++seed) {
    const RandomModule random = random_module(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + random.text);
    std::string text = random.text;
    for (const std::string& term : random.terms) text += "\nreduce " + term + " .";
    EXPECT_NO_THROW(steps += replay_file(text, "40"));
  }
  EXPECT_GT(steps, seeds * 10);
}

TEST(Replay, NoticesAFalseStep) {
  MaudeFile file(read_file(project_root() / "examples/playground/2-sharing.maude"));
  const Json trace = Json::parse(file.output_of({"trace", "--format", "json"})).at("traces").at(0);
  ASSERT_EQ(file.replay(trace), 14);
  for (const auto& [pointer, value] :
       std::map<std::string, Json>{{"/events/3/substitution/0/value/text", "2"},
                                   {"/events/3/result/text", "fib(2)"},
                                   {"/events/4/statement", trace["events"][6]["statement"]},
                                   {"/events/8/result/text", "7"},
                                   {"/result", "17"}}) {
    Json forged = trace;
    forged.at(Json::json_pointer(pointer)) = value;
    EXPECT_THROW(file.replay(forged), std::runtime_error) << pointer;
  }
}

TEST(Replay, HoldsForQueriesLazyAndStrict) {
  for (const bool is_strict : {false, true}) {
    Diagnostics diagnostics;
    const auto session = ocl::Session::load({.strict = is_strict}, diagnostics);
    // A trace shows tables by their equations.
    auto builtins = std::make_shared<BuiltinTable>(*session->compiler().specification().builtins);
    builtins->add("ocl.table.empty", [](Store&, SymbolId, std::span<const Term>) { return Term(); });
    for (const std::string query :
         {"Sequence{1..4}->collect(n | n * n)->select(n | n > 3)", "Set{1, 2}->intersection(Set{2, 3})",
          "let x = 6 / 0 in Tuple{a = x.oclIsInvalid(), b = 'é'.toUpper()}"}) {
      SCOPED_TRACE(query);
      ocl::Program program = session->compiler().program();
      const auto source = std::make_shared<const SourceFile>("<expression>", query);
      session->compile(program, *ocl::parse_expression(ocl::whole(source), ocl::Dialect::Ocl24), {},
                       diagnostics);
      const auto output_of = [&](std::vector<std::string> arguments) {
        if (is_strict) arguments.emplace_back("--strict");
        return run_program(arguments).out;
      };
      const Json trace =
          Json::parse(output_of({"trace", "--format", "json", "-e", query})).at("traces").at(0);
      EXPECT_GT(Replay(std::make_shared<const Module>(program.module()), builtins).check(trace), 10);
      EXPECT_EQ(trace.at("result").get<std::string>() + "\n", output_of({"ocl", query}));
    }
  }
}

}  // namespace
}  // namespace lazuli::testing
