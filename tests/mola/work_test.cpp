// How much work a program takes, by the count of rewrites, and the limits on it.
#include <absl/strings/str_replace.h>
#include <gtest/gtest.h>

#include "tests/models/answers.h"
#include "tests/mola/harness.h"
#include "tests/support/outcomes.h"
#include "tests/support/sanitizers.h"

namespace lazuli::testing {
namespace {

// Runs the statements on a shelf with this many more toys, whose prices count up from 100.
Transformed with_toys(int count, const std::string& statements) {
  return transform(absl::StrReplaceAll(R"(
    main {
      var @n : Integer := 0
      rule { shelf : Shelf }
      while @n < COUNT do {
        rule { create new : Toy, name := toString(@n), price := 100 + @n; create @shelf.items -> new }
        @n := @n + 1
      }
      STATEMENTS
    })",
                                       {{"COUNT", std::to_string(count)}, {"STATEMENTS", statements}}),
                   {"shop.ecore", "shop.xmi"}, {.warm_up = 0});
}

std::uint64_t rewrites_of(int toys, const std::string& statements) {
  const auto rewrites = [&](const std::string& text) {
    const Transformed result = with_toys(toys, text);
    EXPECT_TRUE(result.counts) << render(result.diagnostics.at(0));
    return result.counts.value_or(mola::Counts()).rewrites;
  };
  return rewrites(statements) - rewrites("");
}

TEST(MolaWork, ARuleStopsAtItsFirstMatch) {
  const std::string rule = "rule { a : Toy where price = 101; b : Toy where price > a.price; b.price := 0 }";
  EXPECT_EQ(rewrites_of(10'000, rule), rewrites_of(10, rule));
  EXPECT_GT(rewrites_of(10, rule), 0U);
}

TEST(MolaWork, LoopsTakeLinearWork) {
  for (const char* loop : {
           "while { toy : Toy where price > 0, price := 0 }",
           "while { delete toy : Toy; @shelf.items -> toy }",
           "while { s : Shelf where name = 'top'; toy : Toy where price > 0, price := 0; s.items -> toy }",
           "while { s : Shelf; toy : Toy; s.items -> toy; not toy.next -> toy; create toy.next -> toy }",
           "foreach not fixed toy : Toy where price > 0, price := 0",
           "foreach not fixed toy : Toy where price > 0, price := 0 { @shelf.items -> toy [ordered] }",
           "foreach not fixed toy : Toy { @shelf.items -> toy [ordered]; toy.rating := 1 }",
           "rule { create seed : Book, name := '', weight := @n }\n"
           "foreach not fixed book : Book where name = '' and weight > 0 {\n"
           "  create next : Book, name := '', weight := book.weight - 1 }",
           "foreach toy : Toy do { rule { other : Toy where price = @toy.price + 1; create @toy.next -> "
           "other } }",
           "foreach toy : Toy do { rule { other : Toy where name = @toy.name; create tag : Tag, name := 'a' "
           "} }",
           "foreach toy : Toy do { rule { b : Book where name = @toy.name } else { rule { create b : Book, "
           "name := @toy.name } } }",
           "foreach toy : Toy do { rule { b : Book where weight = 1 and price = @toy.price.div(20) }\n"
           "  else { rule { create b : Book, weight := 1, price := @toy.price.div(20) } } }",
           "foreach toy : Toy do { rule { b : Book where price = @toy.price; @shelf.items -> b }\n"
           "  else { rule { create b : Book, price := @toy.price; create @shelf.items -> b } } }",
           "foreach toy : Toy do { rule { not b : Book; b.related -> @toy; create fan : Book; create "
           "fan.related -> @toy } }",
           "foreach toy : Toy do { rule { other : Toy where price = @toy.price + 1, price := 0 } }",
       }) {
    const int size = is_sanitized ? 50 : 400;
    EXPECT_LT(rewrites_of(10 * size, loop), 15 * rewrites_of(size, loop)) << loop;
  }
}

std::string stop_of(const std::string& program, const Limits& limits) {
  try {
    transform(program, {"shop.ecore", "shop.xmi"}, {.limits = limits});
  } catch (const mola::StoppedAt& stop) {
    return render({Severity::Error, stop.span(), stop.what()});
  }
  return "it ended";
}

TEST(MolaLimits, StopAnEndlessLoopAtItsPlace) {
  const std::atomic<bool> interrupt = true;
  for (const char* program : {"main {\nlabel a; goto a }", "main {\nwhile { tag : Tag } }"}) {
    EXPECT_TRUE(contains(stop_of(program, {.max_rewrites = 1000}), "(--max-rewrites)"));
    EXPECT_TRUE(
        contains(stop_of(program, {.max_rewrites = UINT64_MAX, .timeout_seconds = 0.02}), "(--timeout)"));
    EXPECT_TRUE(contains(stop_of(program, {.interrupt = &interrupt}), "case.mola:2:"));
  }
  for (const char* program : {"main { foreach not fixed tag : Tag { create more : Tag, name := 'a' } }",
                              "main { while { tag : Tag, name := name + name } }",
                              "main { var @s : String := 'a'; while true do { @s := @s + @s } }"}) {
    EXPECT_TRUE(contains(stop_of(program, {.max_memory = 4 << 20}), "(--max-memory)")) << program;
  }
}

TEST(MolaLimits, RecursionIsDeepButNotEndless) {
  const Transformed deep = transform(R"(
    main { var @n : Integer := 0; call Down(50000, @n); rule { shop : Shop, log := toString(@n) } }
    diagram Down(@left : Integer, inout @n : Integer) { if @left > 0 { call Down(@left - 1, @n); @n := @n + 1 } })",
                                     {"shop.ecore", "shop.xmi"});
  EXPECT_EQ(answer_of(*deep.session, "Shop.allInstances().log"), "Bag{'50000'}");
  EXPECT_TRUE(contains(stop_of("main Again { call Again() }", {}), "a million deep"));
}

TEST(MolaLimits, NestingAndTheSizeOfARule) {
  const auto error_of = [](const std::string& statements) {
    const Transformed result = transform("main { " + statements + " }", {"shop.ecore", "shop.xmi"});
    return result.diagnostics.empty() ? "" : result.diagnostics[0].message;
  };
  EXPECT_EQ(error_of(repeated("if true { ", 199) + repeated("}", 199)), "");
  EXPECT_TRUE(contains(error_of(repeated("if true { ", 100'000)), "nested more than 200 deep"));
  EXPECT_TRUE(contains(error_of(repeated("if true {} else ", 100'000)), "nested more than 200 deep"));
  EXPECT_TRUE(contains(error_of("rule { " + repeated("not { ", 100'000)), "nested more than 200 deep"));
  std::string elements;
  for (int i = 0; i < 100; ++i) elements += "e" + std::to_string(i) + " : Shop ";
  EXPECT_EQ(error_of("rule { " + elements + "}"), "");
  EXPECT_TRUE(contains(error_of("rule { " + repeated(elements, 6) + "}"), "at most 500 parts"));
}

}  // namespace
}  // namespace lazuli::testing
