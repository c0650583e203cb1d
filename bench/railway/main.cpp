// railway_bench METAMODEL MODEL FOLDER-OF-QUERIES
//
// Times each query in OCL and by hand, in one process, and prints a line of JSON for each. `first_ms`
// includes compiling the query and walking the model for its extents; the other two times are the best of
// some runs.
#include <absl/strings/str_format.h>

#include <iostream>

#include "bench/railway/by_hand.h"
#include "bench/stopwatch.h"
#include "engine/source/read_source.h"
#include "ocl/model/text.h"
#include "ocl/session/session.h"
#include "ocl/syntax/parser.h"

namespace lazuli::bench {
namespace {

constexpr int runs = 5;

struct Task {
  const char* name;
  std::size_t (ByHand::*by_hand)();
};

constexpr Task tasks[] = {{"PosLength", &ByHand::pos_length},
                          {"SwitchMonitored", &ByHand::switch_monitored},
                          {"RouteSensor", &ByHand::route_sensor},
                          {"SwitchSet", &ByHand::switch_set},
                          {"ConnectedSegments", &ByHand::connected_segments},
                          {"SemaphoreNeighbor", &ByHand::semaphore_neighbor}};

void race(const ocl::Session& session, ByHand& by_hand, const Task& task, const SourceFile& query) {
  ocl::Program program = session.compiler().program();
  ocl::BoundQuery bound;
  std::optional<ocl::Evaluation> evaluation;
  Term answer;
  const double first = milliseconds_of([&] {
    Diagnostics warnings;
    const Span text = model::span_over(query.name(), "(" + std::string(query.text()) + "\n)->size()");
    bound =
        session.compile(program, *ocl::parse_expression(text, ocl::Dialect::Ocl24), std::nullopt, warnings);
    answer = session.run(evaluation.emplace(session.compiler(), program, RewriterOptions()), bound);
  });
  std::size_t count = (by_hand.*task.by_hand)();
  double in_ocl = first;
  double in_cpp = std::numeric_limits<double>::max();
  for (int run = 0; run < runs; ++run) {
    in_ocl = std::min(in_ocl, milliseconds_of([&] { answer = session.run(*evaluation, bound); }));
    in_cpp = std::min(in_cpp, milliseconds_of([&] { count = (by_hand.*task.by_hand)(); }));
    if (answer != Term::small(static_cast<std::int64_t>(count))) {
      throw std::runtime_error(std::string(task.name) + ": OCL and C++ count differently");
    }
  }
  std::cout << absl::StrFormat(
                   R"({"query": "%s", "matches": %d, "first_ms": %.3f, "ocl_ms": %.3f, "cpp_ms": %.3f})",
                   task.name, count, first, in_ocl, in_cpp)
            << std::endl;
}

void race_all(const std::string& metamodel, const std::string& objects, const std::string& queries) {
  Diagnostics diagnostics;
  const auto require = [&](bool is_loaded) {
    if (!is_loaded) throw std::runtime_error(render(diagnostics.take().at(0)));
  };
  std::unique_ptr<ocl::Session> session;
  const double loading = milliseconds_of([&] {
    session = ocl::Session::load({.files = {metamodel, objects}}, diagnostics);
  });
  require(session != nullptr);
  const model::Model& model = session->model();
  std::cout << absl::StrFormat(R"({"objects": %d, "load_ms": %.3f})",
                               model.objects.size() - model.first_instance, loading)
            << '\n';
  ByHand by_hand(model);
  for (const Task& task : tasks) {
    const SourcePtr query = read_source(queries + "/" + task.name + ".ocl", diagnostics);
    require(query != nullptr);
    race(*session, by_hand, task, *query);
  }
}

}  // namespace
}  // namespace lazuli::bench

int main(int argc, char** argv) {
  try {
    if (argc != 4) throw std::runtime_error("usage: railway_bench METAMODEL MODEL FOLDER-OF-QUERIES");
    lazuli::bench::race_all(argv[1], argv[2], argv[3]);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
