#include <absl/strings/match.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <set>

#include "ocl/model/xmi/xml_reader.h"
#include "tests/models/answers.h"
#include "tests/support/files.h"
#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

using Json = nlohmann::json;

class Check : public ::testing::Test {
 protected:
  ProgramResult check(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), "check");
    return run_program(arguments);
  }

  ProgramResult check_use(const std::string& model, const std::string& script,
                          std::vector<std::string> options = {}) const {
    options.insert(options.end(),
                   {folder.write("m.use", "model M " + model), folder.write("s.soil", script)});
    return check(options);
  }

  // The explanation of an invariant on the object a, whose numbers are 1 to 4.
  std::vector<std::string> explain(const std::string& invariant) const {
    const ProgramResult result = check_use(
        "class A attributes n : Integer numbers : Sequence(Integer) end constraints context A inv: " +
            invariant,
        "!create a : A; a.numbers := Sequence{1..4}", {"--format", "json"});
    const Json report = Json::parse(result.out);
    std::vector<std::string> steps;
    for (const Json& step : report.at("invariants").at(0).at("violations").at(0).at("explanation")) {
      steps.push_back(step["expression"].get<std::string>() + " -> " + step["value"].get<std::string>());
    }
    return steps;
  }

  TemporaryFolder folder;
};

void expect_says(const ProgramResult& result, int status, const std::vector<std::string>& texts) {
  const std::string all = result.errors + result.out;
  EXPECT_EQ(result.status, status) << all;
  for (const std::string& text : texts)
    EXPECT_TRUE(absl::StrContains(all, text)) << text << "\nis not in\n" << all;
}

TEST_F(Check, ExplainsDownToTheValues) {
  using Steps = std::vector<std::string>;
  EXPECT_EQ(explain("numbers->notEmpty() and numbers->sum() < 5 and false"),
            (Steps{"numbers->sum() < 5 -> false", "numbers->sum() -> 10"}));
  EXPECT_EQ(explain("let k = 2 in numbers->forAll(x | x > 1 implies x <= k)"),
            (Steps{"numbers->forAll(x | x > 1 implies x <= k) -> false", "x -> 3", "x <= k -> false",
                   "x -> 3", "k -> 2"}));
  EXPECT_EQ(explain("not numbers->exists(x, y | x = y + 3)"),
            (Steps{"numbers->exists(x, y | x = y + 3) -> true", "x -> 4", "y -> 1", "x = y + 3 -> true",
                   "x -> 4", "y + 3 -> 4"}));
  EXPECT_EQ(explain("if n = null then n = 1 or n = 2 else true endif"),
            (Steps{"n = 1 -> false", "n -> null", "n = 2 -> false", "n -> null"}));
  EXPECT_EQ(explain("numbers->isUnique(x | x.mod(2))").back(), "x.mod(2) -> 1 for each of Sequence{1, 3}");
  EXPECT_TRUE(explain("true and numbers->at(9) > 0").back().starts_with("at -> "));
}

TEST_F(Check, CheckingNothingIsAnError) {
  expect_says(check({garden}), 2, {"nothing to check", "on 0 objects"});
  expect_says(check_use("class A end", "!create a : A"), 0,
              {"there are no invariants", "Checked 0 invariants on 1 object"});
}

TEST_F(Check, GoesOnAfterABadConstraint) {
  const std::string model =
      "class A end constraints context A\ninv typo: self.x\ninv open: (1 +\ninv number: 3\ninv fails: false";
  expect_says(check_use(model, "!create a : A"), 2,
              {"m.use:2:", "m.use:3:", "m.use:4:", "a violates A::fails", "Checked 1 invariant on 1 object",
               "3 errors"});
}

TEST_F(Check, AnUnfinishedClauseDoesNotSwallowTheNext) {
  const std::string rules = folder.write(
      "r.ocl", "context A inv cut: context >\ncontext B inv kept: false inv last: 1 =\ninv also: false");
  expect_says(
      check_use("class A attributes context : Integer end class B end", "!create a : A; create b : B",
                {rules}),
      2,
      {"r.ocl:2:1: error: expected an expression", "b violates B::kept", "b violates B::also", "2 errors"});
}

TEST_F(Check, AScriptMayOpenItsModel) {
  folder.write("course.use", "model M class A end constraints context A inv: false");
  expect_says(check({folder.write("demo.cmd", "-- A demonstration\nopen course.use\n!create a : A")}), 1,
              {"a violates A::inv1"});
  expect_says(check({folder.write("lost.cmd", "open missing.use")}), 2,
              {"'missing.use' is not among the given files"});
}

TEST_F(Check, ALimitIsNoVerdict) {
  const std::string model =
      "class A end constraints context A inv endless: Sequence{1..*}->forAll(n | n > 0) inv fails: false";
  expect_says(check_use(model, "!create a : A", {"--max-rewrites", "10000"}), 3,
              {"not checked: A::endless", "1 violation"});
}

TEST_F(Check, KnowsUsesKindsOfInvariant) {
  const std::string model =
      "class A attributes n : Integer end class B end constraints context x, y : A inv pairs: x.n = y.n "
      "implies x = y "
      "context A existential inv some: n = 2 context B existential inv any: true";
  expect_says(check_use(model, "!create a, b, c : A; a.n := 1; b.n := 1; c.n := 2"), 1,
              {"a violates A::pairs", "b violates A::pairs", "B violates B::any", "3 violations"});
}

TEST_F(Check, FindsFaultsInTheStructureOfUseModels) {
  const std::string model = R"(class A end class B end class C < A end
    composition Parts between A[*] role whole A[0,2] role part end
    association Keyed between A[*] role keyers qualifier (k : Integer) B[0..1] role keyed end
    association Three between A[*] role first B[*] role second C[0..1] role third end
    association Few between C[*] role few B[*] role chosen subsets keyed end)";
  const std::string script = R"(!create a, b : A; create x, y : B; create c, d : C
    !insert (a, b) into Parts; insert (b, a) into Parts; insert (a, c) into Parts; insert (d, c) into Parts
    !insert (a{1}, x) into Keyed; insert (a{1}, y) into Keyed; insert (a{2}, y) into Keyed
    !insert (a, x, c) into Three; insert (a, x, d) into Three; insert (a, y, d) into Three)";
  expect_says(check_use(model, script), 1,
              {"b: A::part holds 1 object, but its multiplicity is 0,2", "a: it is a part of itself",
               "c: it is a part of both a and d", "a: A::keyed holds 2 objects for k = 1",
               "a: A::third holds 2 objects for second = x", "7 structural faults"});
  expect_says(check_use(model, "!create c : C; create x : B; insert (c, x) into Few"), 1,
              {"A::keyed, which it subsets, does not"});
}

TEST_F(Check, FindsFaultsInTheStructureOfXmi) {
  const std::string file =
      folder.write("a.xmi", R"(<xmi:XMI xmlns:g='urn:test:garden' xmlns:t='urn:test:garden:tools'>
    <t:Shed><stakes code='a' held='p'/>
      <stakes code='a'/></t:Shed>
    <g:Bed><plants xmi:id='p' notes='x x'/></g:Bed>
    <g:Bed><plants href='#p'/></g:Bed></xmi:XMI>)");
  expect_says(
      check({garden, file}), 1,
      {"a.xmi:3: multiplicity: /0/@stakes.1: Holder::held holds 0 objects", "a.xmi:3: identifier",
       "a.xmi:4: uniqueness", "a.xmi:5: containment: /2: Bed::plants contains p, which /1 contains already",
       "4 structural faults"});
}

TEST_F(Check, JudgesConditionsAtEntryAndExit) {
  const std::string model = R"(class A attributes n : Integer twice : Integer derived = 2 * n
    operations size() : Integer = A.allInstances()->size() grow(by : Integer) : A end
    constraints context A::grow(step : Integer) : A pre small: step < 5
      post values: n = n@pre + step and twice@pre = 2 * n@pre and size() = size@pre() + 1
      post fresh: result.oclIsNew() and not self.oclIsNew() and A.allInstances@pre()->excludes(result))";
  const std::string start = "!create a : A; a.n := 1\n";
  expect_says(check_use(model, start + "!openter a grow(2)\n!self.n := self.n + by; b := new A\n!opexit b"),
              0, {"3 pre- or postconditions"});
  expect_says(
      check_use(model, start + "!openter a grow(7)\n!self.n := 0\n!opexit self"), 1,
      {"s.soil:2: violation: a violates A::grow::small", "s.soil:4: violation: a violates A::grow::values",
       "`n@pre + step` is 8", "`result.oclIsNew()` is false"});
}

TEST_F(Check, JudgesConditionsThatStandInTheClass) {
  const std::string model = R"(class A attributes n : Integer
    operations grow(step : Integer)
      pre small: step < 5
      post grown: n = n@pre + step
    end)";
  expect_says(check_use(model, "!create a : A; a.n := 1\n!openter a grow(7)\n!opexit"), 1,
              {"a violates A::grow::small", "a violates A::grow::grown"});
}

TEST_F(Check, ReadsEclipsesMessages) {
  const std::string files = "tests/models/files/";
  expect_says(check({garden, files + "garden.xmi", files + "shed.xmi"}), 1,
              {"garden.xmi:4:", "Bed::NotCrowded: south side is crowded"});
}

TEST_F(Check, GivesTheLinesOfAnnotationsAndNamesWhatOnlyJavaChecks) {
  const std::string ecore = folder.write(
      "p.ecore", R"(<e:EPackage xmlns:e='http://www.eclipse.org/emf/2002/Ecore' name='p' nsURI='urn:p'>
    <eClassifiers xmi:type='e:EClass' name='A'>
      <eAnnotations source='http://www.eclipse.org/emf/2002/Ecore'><details key='constraints' value='long inJava'/></eAnnotations>
      <eAnnotations source='http://www.eclipse.org/emf/2002/Ecore/OCL'>
        <details key='long' value="true -- isn't it&#xA;and /* it's&#xA; */ '--' = 'a\'&#xA;'"/>
      </eAnnotations></eClassifiers></e:EPackage>)");
  expect_says(
      check({ecore, folder.write("a.xmi", "<p:A xmlns:p='urn:p'/>")}), 1,
      {"p.ecore:3:1: warning: A::inJava has no body in OCL", R"(p.ecore:5:11: `'--' = 'a\'\n'` is false)"});
}

TEST_F(Check, JudgesObjectsThatEquationsMake) {
  const std::string equations = folder.write("three.maude", R"(fmod THREE is including OCL .
    op item : Nat -> Object [ctor] . eq roots = item(1) :: item(2) :: item(3) :: end .
    eq classOf(item(N:Nat)) = "A" . eq feature(item(N:Nat), "n") = N:Nat . endfm)");
  expect_says(
      check_use("class A attributes n : Integer end constraints context A inv: n <> 2", "", {equations}), 1,
      {"item(2) violates A::inv1", "on 3 objects", "1 violation"});
}

class Messages : public model::XmlHandler {
 public:
  std::string all;
  void start_element(std::string_view /*name*/, const char* const* attributes,
                     std::size_t /*line*/) override {
    for (; *attributes != nullptr; attributes += 2) all += attributes[1];
  }
  void end_element() override {}
  void text(std::string_view piece) override { all += piece; }
};

TEST_F(Check, KeepsUsersTextAsTextInEveryFormat) {
  const std::string rules =
      folder.write("r.ocl", R"(context A inv name('<a> & "b" ]]> {0} \u001b\n'): false)");
  const auto report = [&](const std::string& format) {
    return check_use("class A end", "!create a : A", {rules, "--format", format}).out;
  };
  EXPECT_TRUE(absl::StrContains(report("text"), R"(<a> & "b" ]]> {0} \x1B\n)"));
  EXPECT_EQ(Json::parse(report("json"))["invariants"][0]["violations"][0]["message"],
            "<a> & \"b\" ]]> {0} \x1b\n");
  const Json result = Json::parse(report("sarif"))["runs"][0]["results"][0];
  EXPECT_TRUE(
      absl::StrContains(result["message"]["text"].get<std::string>(), "<a> & \"b\" ]]> {{0}} \x1b\n"));
  EXPECT_EQ(result["locations"][0]["physicalLocation"]["region"]["startLine"], 1);
  Messages messages;
  EXPECT_FALSE(model::read_xml(folder.write("junit.xml", report("junit")), messages, [](std::size_t) {}));
  EXPECT_TRUE(absl::StrContains(messages.all, "<a> & \"b\" ]]> {0} \uFFFD\n"));
}

TEST_F(Check, ThreadsChangeNothingAndShardsAddUp) {
  const auto run = [&](const std::string& option, const std::string& value) {
    return check_use(
               R"(class A attributes n : Integer end class B end association R between A[*] B[1] end constraints
                        context A inv odd: n.mod(7) <> 0 inv least: A.allInstances()->exists(n < self.n) existential inv: n < 0)",
               "!for i in Sequence{1..300} do a := new A; a.n := i end", {"--format", "json", option, value})
        .out;
  };
  const auto findings = [](const Json& report, std::multiset<std::string>& all) {
    for (const Json& fault : report["structure"]) all.insert(fault.dump());
    for (const Json& invariant : report["invariants"]) {
      for (const Json& violation : invariant["violations"])
        all.insert(invariant["name"].dump() + violation.dump());
    }
    return report["summary"]["evaluations"].get<int>();
  };
  const std::string whole = run("--jobs", "1");
  EXPECT_EQ(whole, run("--jobs", "4"));
  std::multiset<std::string> expected;
  std::multiset<std::string> gathered;
  int evaluations = 0;
  for (const char* shard : {"1/3", "2/3", "3/3"})
    evaluations += findings(Json::parse(run("--shard", shard)), gathered);
  EXPECT_EQ(evaluations, findings(Json::parse(whole), expected));
  EXPECT_EQ(expected.size(), 300U + 42 + 1 + 300);
  EXPECT_EQ(gathered, expected);
  EXPECT_EQ(check({garden, "--shard", "0/3"}).status, 2);
}

}  // namespace
}  // namespace lazuli::testing
