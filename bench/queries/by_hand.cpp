#include "bench/queries/by_hand.h"

#include <re2/re2.h>

namespace lazuli::bench {
namespace {

// Keeps the compiler from vectorising a loop, or from replacing it by a formula.
std::int64_t opaque(std::int64_t value) {
  asm volatile("" : "+r"(value));
  return value;
}

std::int64_t pipeline(std::int64_t size) {
  std::int64_t sum = 0;
  for (std::int64_t n = 1; n <= size; ++n) {
    if (opaque(n) % 3 == 0) sum += n % 1000 * 2;
  }
  return sum;
}

std::int64_t for_all(std::int64_t size) {
  for (std::int64_t n = 1; n <= size; ++n) {
    if (opaque(n) * n < n) return 0;
  }
  return 1;
}

std::int64_t exists(std::int64_t size) {
  for (std::int64_t n = 1; n <= size; ++n) {
    if (opaque(n) % 7 == 3 && n > size) return 1;
  }
  return 0;
}

std::int64_t iterate(std::int64_t size) {
  std::int64_t sum = 0;
  for (std::int64_t n = 1; n <= size; ++n) sum += opaque(n) % 10;
  return sum;
}

std::int64_t read_twice(std::int64_t size) {
  std::vector<std::int64_t> doubled;
  for (std::int64_t n = 1; n <= size; ++n) doubled.push_back(opaque(n) * 2);
  std::int64_t sum = 0;
  for (const std::int64_t each : doubled) sum += opaque(each);
  return sum + std::ssize(doubled);
}

std::string repeated(const std::string& text, int times) {
  std::string whole;
  for (int count = 0; count < times; ++count) whole += text;
  return whole;
}

// The workloads of Lano's paper: 100 words in 1,000 characters, and bracketed parts in 500.
std::string words() { return repeated("rewriting ", 100); }
std::string brackets() { return repeated("f(x, y) + g(h(z), w)", 25); }

RE2::Options longest() {
  RE2::Options options;
  options.set_longest_match(true);
  return options;
}

// Each turn has a text of its own, so that no optimiser can move the work out of the loop.
std::int64_t all_matches(std::int64_t size) {
  const RE2 pattern("[a-zA-Z]+", longest());
  const std::string stem = words();
  std::int64_t count = 0;
  for (std::int64_t n = 1; n <= size; ++n) {
    const std::string text = stem + std::to_string(n);
    re2::StringPiece match;
    for (std::size_t from = 0; pattern.Match(text, from, text.size(), RE2::UNANCHORED, &match, 1); ++count)
      from = match.data() + match.size() - text.data();
  }
  return count;
}

std::int64_t replace_all(std::int64_t size) {
  const RE2 pattern(R"(\([^()]*\))", longest());
  const std::string stem = brackets();
  std::int64_t length = 0;
  for (std::int64_t n = 1; n <= size; ++n) {
    std::string text = stem + std::to_string(n);
    RE2::GlobalReplace(&text, pattern, "_");
    length += std::ssize(text);
  }
  return length;
}

}  // namespace

std::vector<Contest> contests() {
  constexpr std::int64_t integers = 10'000'000;
  constexpr std::int64_t texts = 10'000;
  auto for_texts = [](const std::string& stem, const std::string& call) {
    return "Sequence{1..SIZE}->collect(n | ('" + stem + "' + n.toString())." + call + ")->sum()";
  };
  return {{"select, collect, sum",
           "Sequence{1..SIZE}->select(n | n.mod(3) = 0)->collect(n | n.mod(1000) * 2)->sum()", integers,
           pipeline},
          {"forAll", "if Sequence{1..SIZE}->forAll(n | n * n >= n) then 1 else 0 endif", integers, for_all},
          {"exists", "if Sequence{1..SIZE}->exists(n | n.mod(7) = 3 and n > SIZE) then 1 else 0 endif",
           integers, exists},
          {"iterate", "Sequence{1..SIZE}->iterate(n; sum = 0 | sum + n.mod(10))", integers, iterate},
          {"a collection that is kept",
           "let s = Sequence{1..SIZE}->collect(n | n * 2) in s->sum() + s->size()", integers / 5, read_twice},
          {"allMatches", for_texts(words(), "allMatches('[a-zA-Z]+')->size()"), texts, all_matches},
          {"replaceAllMatches", for_texts(brackets(), R"(replaceAllMatches('\\([^()]*\\)', '_').size())"),
           texts, replace_all}};
}

}  // namespace lazuli::bench
