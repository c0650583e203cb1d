// The interfaces that models and `check` build on.
#include <gtest/gtest.h>

#include "ocl/evaluate/evaluation.h"
#include "ocl/syntax/parser.h"
#include "tests/ocl/harness.h"

namespace lazuli::ocl::testing {
namespace {

SourcePtr source(const std::string& text) { return std::make_shared<SourceFile>("test.ocl", text); }

std::string repeated(const std::string& text, int count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

TEST(OclParser, StopsAfterAnExpressionInsideAnotherLanguage) {
  const SourcePtr file = source("!set p.age := 1 + 2 !create \"");
  Parser parser({file, 14, static_cast<std::uint32_t>(file->text().size())}, Dialect::Ocl24);
  EXPECT_EQ(parser.expression()->text, "+");
  EXPECT_EQ(parser.scanner().position(), 19U);
}

TEST(OclParser, ReadsCompleteOclAndGoesOnAfterErrors) {
  Diagnostics diagnostics;
  const Document document = parse_document(source(R"(import m : 'model.ecore'
    package a::b
    context c : Company inv small('too big') : c.size < 9 inv: 1 + ) inv last: true
    context Person::age : Integer init: 0 derive: 1 pre: true
    context Person::earn(sum : Real) : Real pre: sum > 0 post gain: result = money@pre + sum body: sum
    endpackage)"),
                                           Dialect::Ocl24, diagnostics);
  EXPECT_EQ(diagnostics.error_count(), 2);
  EXPECT_EQ(document.imports.at(0).target, "model.ecore");
  ASSERT_EQ(document.contexts.size(), 3U);
  EXPECT_EQ(document.contexts[0].package, (std::vector<std::string>{"a", "b"}));
  EXPECT_EQ(document.contexts[0].variables.at(0).name, "c");
  EXPECT_EQ(document.contexts[0].clauses.at(0).message->text, "too big");
  EXPECT_EQ(document.contexts[0].clauses.at(1).label, "last");
  EXPECT_EQ(document.contexts[1].feature.name, "age");
  EXPECT_EQ(document.contexts[1].clauses.size(), 2U);
  EXPECT_EQ(document.contexts[2].type->text, "Person");
  EXPECT_EQ(document.contexts[2].clauses.at(1).kind, Clause::Kind::Postcondition);
}

TEST(OclLimits, DeepExpressionsAreAnsweredOrRefused) {
  const Harness harness;
  EXPECT_EQ(harness.answer("0" + repeated(" + 1", 1900)).text, "1900");
  EXPECT_EQ(harness.answer(repeated("(", 1900) + "1" + repeated(")", 1900)).text, "1");
  EXPECT_EQ(harness.answer("Sequence{0" + repeated(", 1", 20000) + "}->sum()").text, "20000");
  for (const std::string& text : {repeated("(", 100000), repeated("-", 1) + repeated(" -", 100000) + "1",
                                  "1" + repeated(".abs()", 100000), repeated("Set{", 100000),
                                  repeated("Set(", 100000), "let a = 1" + repeated(", a = 1", 100000)}) {
    EXPECT_NE(harness.answer(text).text.find("nested more than"), std::string::npos) << text.substr(0, 20);
  }
  const std::string doubling = "let a = 1" + repeated(", a = Tuple{x = a, y = a}", 60) + " in a";
  EXPECT_EQ(harness.answer(doubling).text, "error: the type of this expression is too large");
}

TEST(OclCompiler, CompilesOnceAndEvaluatesManyTimes) {
  const Harness harness;
  Program program = harness.compiler().program();
  Diagnostics warnings;
  const std::vector<Parameter> parameters = {{"self", make_type(Type::Kind::Integer), true}};
  const Query query = harness.compiler().compile(
      program, *parse_expression(whole(source("Set{1..abs()}->sum()")), Dialect::Ocl24), parameters,
      warnings);
  Evaluation evaluation(harness.compiler(), program, {});
  for (int n = 0; n < 50; ++n)
    EXPECT_EQ(evaluation.run(query, std::array{Term::small(-n)}), Term::small(n * (n + 1) / 2));
}

TEST(OclTypes, ClassesJoinAtTheirNearestAncestor) {
  const auto make_class = [](const char* name, std::uint32_t number,
                             std::vector<TypePtr> ancestors) -> TypePtr {
    return std::make_shared<Type>(Type{
        .kind = Type::Kind::Class, .name = name, .classifier = number, .ancestors = std::move(ancestors)});
  };
  const TypePtr thing = make_class("Thing", 0, {});
  const TypePtr vehicle = make_class("Vehicle", 1, {thing});
  const TypePtr cars = make_type(Type::Kind::Set, {make_class("Car", 2, {vehicle, thing})});
  const TypePtr bicycles = make_type(Type::Kind::Bag, {make_class("Bicycle", 3, {vehicle, thing})});
  EXPECT_EQ(to_string(*join(cars, bicycles)), "Collection(Vehicle)");
  EXPECT_FALSE(conforms(*thing, *vehicle));
}

}  // namespace
}  // namespace lazuli::ocl::testing
