// Times some queries lazily, strictly and by hand, in one process, and prints a line of JSON for each. A
// query's time includes compiling it. Each time is the best of some runs.

#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include <iostream>

#include "bench/queries/by_hand.h"
#include "bench/stopwatch.h"
#include "ocl/model/text.h"
#include "ocl/session/session.h"
#include "ocl/syntax/parser.h"

namespace lazuli::bench {
namespace {

constexpr int runs = 3;

template <typename Work>
double best_time(std::int64_t expected, Work work) {
  double best = std::numeric_limits<double>::max();
  for (int run = 0; run < runs; ++run) {
    std::int64_t answer = 0;
    best = std::min(best, milliseconds_of([&] { answer = work(); }));
    if (answer != expected) throw std::runtime_error("OCL and C++ give different answers");
  }
  return best;
}

double time_query(const ocl::Session& session, const Contest& contest, std::int64_t size) {
  const Span text =
      model::span_over(contest.name, absl::StrReplaceAll(contest.query, {{"SIZE", std::to_string(size)}}));
  return best_time(contest.by_hand(size), [&] {
    Diagnostics warnings;
    ocl::Program program = session.compiler().program();
    const ocl::BoundQuery query =
        session.compile(program, *ocl::parse_expression(text, ocl::Dialect::Ocl24), std::nullopt, warnings);
    ocl::Evaluation evaluation(session.compiler(), program, {});
    return session.run(evaluation, query).small_value();
  });
}

void race_all() {
  Diagnostics diagnostics;
  const auto lazy = ocl::Session::load({}, diagnostics);
  const auto strict = ocl::Session::load({.strict = true}, diagnostics);
  for (const Contest& contest : contests()) {
    const std::int64_t size = contest.size;
    const double by_hand = best_time(contest.by_hand(size), [&] { return contest.by_hand(size); });
    std::cout
        << absl::StrFormat(
               R"({"name": "%s", "size": %d, "cpp_ms": %.3f, "ocl_ms": %.3f, "tenth_ms": %.3f, "strict_tenth_ms": %.3f})",
               contest.name, size, by_hand, time_query(*lazy, contest, size),
               time_query(*lazy, contest, size / 10), time_query(*strict, contest, size / 10))
        << std::endl;
  }
}

}  // namespace
}  // namespace lazuli::bench

int main() {
  try {
    lazuli::bench::race_all();
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
