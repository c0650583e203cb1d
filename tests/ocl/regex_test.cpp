// Holds the regular-expression operations to the recursive definitions of Lano's paper, with std::regex as
// the paper's relation between a whole string and a pattern.
#include <absl/strings/str_join.h>
#include <gtest/gtest.h>

#include <optional>
#include <random>
#include <regex>

#include "tests/ocl/harness.h"
#include "tests/support/dice.h"

namespace lazuli::ocl::testing {
namespace {

using Strings = std::vector<std::string>;

class Definitions {
 public:
  explicit Definitions(const std::string& pattern) : pattern_(pattern) {}

  bool is_match(const std::string& text) const { return !text.empty() && std::regex_match(text, pattern_); }

  std::optional<std::string> first_match(const std::string& text) const {
    if (text.empty()) return std::nullopt;
    for (std::size_t length = text.size(); length > 0; --length) {
      if (is_match(text.substr(0, length))) return text.substr(0, length);
    }
    return first_match(text.substr(1));
  }

  Strings all_matches(const std::string& text) const {
    const std::optional<std::string> match = first_match(text);
    return match ? prepend(*match, all_matches(after(text, *match))) : Strings{};
  }

  std::string replace(const std::string& text, bool all) const {
    const std::optional<std::string> match = first_match(text);
    if (!match) return text;
    return text.substr(0, text.find(*match)) + "$1" +
           (all ? replace(after(text, *match), all) : after(text, *match));
  }

  Strings split(const std::string& text) const {
    const std::optional<std::string> match = first_match(text);
    if (!match) return {text};
    const Strings rest = split(after(text, *match));
    return text.starts_with(*match) ? rest : prepend(text.substr(0, text.find(*match)), rest);
  }

 private:
  static std::string after(const std::string& text, const std::string& match) {
    return text.substr(text.find(match) + match.size());
  }
  static Strings prepend(const std::string& first, Strings rest) {
    rest.insert(rest.begin(), first);
    return rest;
  }

  std::regex pattern_;
};

std::string random_pattern(std::mt19937& random, int depth) {
  const Strings atoms = {"a", "b", "c", ".", "[ab]", "[^a]"};
  if (depth == 0) return atoms[random() % atoms.size()] + Strings{"", "", "*", "+", "?"}[random() % 5];
  const std::string left = random_pattern(random, depth - 1);
  const std::string right = random_pattern(random, static_cast<int>(random() % depth));
  return Strings{left + right, "(" + left + "|" + right + ")", "(" + left + "|" + right + ")?",
                 "(a" + left + ")+"}[random() % 4];
}

std::string literal(const std::string& text) { return "'" + text + "'"; }
std::string literal(bool value) { return value ? "true" : "false"; }
std::string literal(const Strings& texts) {
  return "Sequence{" +
         absl::StrJoin(texts, ", ",
                       [](std::string* out, const std::string& text) { *out += literal(text); }) +
         "}";
}

TEST(OclRegex, FollowsThePapersDefinitions) {
  const Harness harness;
  for (int seed = 0; seed < lazuli::testing::seed_count(300); ++seed) {
    std::mt19937 random(seed);
    const std::string pattern = random_pattern(random, seed % 3);
    std::string text;
    for (std::size_t length = random() % 9; length > 0; --length) text += "abc"[random() % 3];
    const Definitions paper(pattern);
    const std::optional<std::string> first = paper.first_match(text);
    const Strings expected = {literal(paper.is_match(text)),     literal(first.has_value()),
                              first ? literal(*first) : "null",  literal(paper.all_matches(text)),
                              literal(paper.split(text)),        literal(paper.replace(text, false)),
                              literal(paper.replace(text, true))};
    const std::string expression =
        "let s = " + literal(text) + ", p = " + literal(pattern) +
        " in Sequence{s.isMatch(p), s.hasMatch(p), s.firstMatch(p), s.allMatches(p), s.split(p), "
        "s.replaceFirstMatch(p, '$1'), s.replaceAllMatches(p, '$1')}";
    ASSERT_EQ(harness.answer(expression).text, "Sequence{" + absl::StrJoin(expected, ", ") + "}")
        << "seed " << seed << ": " << expression;
  }
}

}  // namespace
}  // namespace lazuli::ocl::testing
