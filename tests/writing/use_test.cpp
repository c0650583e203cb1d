#include <nlohmann/json.hpp>

#include "tests/writing/conversion.h"

namespace lazuli::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class UseConversion : public Conversion {
 protected:
  Files model(const std::string& classes, const std::string& commands = "") const {
    return {folder.write("m.use", "model M\n" + classes), folder.write("m.soil", commands)};
  }

  static std::map<std::string, std::set<std::string>> violations(Files files) {
    files.insert(files.begin(), {"check", "--format", "json"});
    const nlohmann::json report = nlohmann::json::parse(run_program(files).out);
    std::map<std::string, std::set<std::string>> found;
    for (const auto& invariant : report["invariants"]) {
      std::set<std::string>& objects = found[invariant["name"]];
      for (const auto& violation : invariant["violations"]) objects.insert(violation["object"]);
    }
    for (const auto& fault : report["structure"]) found["structure"].insert(fault["object"]);
    return found;
  }

  const Files written = {out, path("out.ecore")};
};

TEST_F(UseConversion, KeepsTheVerdictsOfCheck) {
  const Files firm = {"examples/company/company.use", "examples/company/staff.soil",
                      "examples/company/rules.ocl"};
  ASSERT_EQ(convert(firm).status, 0);
  EXPECT_FALSE(violations(firm).at("Employee::adult").empty());
  EXPECT_EQ(violations(written), violations(firm));
  EXPECT_EQ(answer(written, "payroll", "research"), "9100");
  EXPECT_EQ(answer(written, "staff.oclContainer()->asSet()", "research"), "Set{research}");
  EXPECT_THAT(text("out.ecore"), AllOf(HasSubstr("key=\"post_paid\""), HasSubstr("key=\"initial\"")));
}

TEST_F(UseConversion, KeepsEveryKindOfAssociation) {
  std::string script = read_file(project_root() / "tests/models/files/school.soil");
  script.insert(script.find("!first.marks"), "-- ");
  const Files school = {"tests/models/files/school.use", folder.write("school.soil", script)};
  const ProgramResult result = convert(school);
  ASSERT_EQ(result.status, 0) << result.errors;
  for (const char* query :
       {"Sequence{name, initial, greeting(), friend, home, lodge}", "course.pupils", "enrolment.year",
        "Tuple{a = mentor, b = mentees, c = rooms, d = rooms.seated, e = lodge.residents}",
        "mentor.oclAsType(Teacher).taught.level", "Course.allInstances().leader"}) {
    EXPECT_THAT(answer(school, query, "first"), Not(HasSubstr("error")));
    EXPECT_EQ(answer(written, query, "first"), answer(school, query, "first"));
  }
  EXPECT_EQ(answer(written, "Sequence{seatedAt(1, 2), seatedAt(2, 2)}", "Room1"), "Sequence{first, null}");
  EXPECT_EQ(answer(written, "mentoringAsMentor.mentees", "first"), "Bag{second}");
  EXPECT_THAT(result.errors, AllOf(HasSubstr("school.use:11:3: warning: Person::marks is left out"),
                                   HasSubstr("it is imperative"), HasSubstr("state machine is left out"),
                                   HasSubstr("each annotation in this file"),
                                   HasSubstr("is written as 'mentoringAsMentor'")));
}

TEST_F(UseConversion, KeepsValuesAndNulls) {
  const Files given = model(
      "enum E { a, b } class C attributes e : E f : E n : Integer r : Real t : Boolean s : Sequence(String) "
      "u : Bag(E) o : OrderedSet(C) end",
      "!create c, d : C\n!c.f := #a\n!c.n := 123456789012345678901234567890\n!c.r := 0.1 + 0.2\n"
      "!c.s := Sequence{'', null, 'a b', ''}\n!c.u := Bag{#b, #b}\n!c.o := OrderedSet{d, c}\n");
  EXPECT_THAT(convert(given).errors, HasSubstr("in 'd': C::s is undefined, and in Ecore becomes an empty"));
  EXPECT_EQ(answer(written, "Sequence{e, f, n, r, t, s, u, o}", "c"),
            "Sequence{null, E::a, 123456789012345678901234567890, 0.30000000000000004, null, "
            "Sequence{'', null, 'a b', ''}, Bag{E::b, E::b}, OrderedSet{d, c}}");
}

TEST_F(UseConversion, SpellsOclAsTheStandardDoes) {
  const Files given = model(
      "enum E { a } class C attributes e : E size : Integer operations one() : Integer = 1 end\n"
      "association Q between C[*] role from qualifier (k : Integer) C[*] role to end\n"
      "associationclass L between C[*] role x C[*] role y end constraints context C\n"
      "inv a: e.isDefined implies e = #a and self.size.isUndefined()\n"
      "inv b: C.allInstances->size div 2 = one + Tuple{n : 0}.n\n"
      "inv c: to[7 mod 2] = oclEmpty(Set(C)) and l[x]->isEmpty and e <> oclUndefined(E)\n"
      "context p, q : C inv d: p.e = q.e implies p = q\n"
      "context C existential inv e: e = Undefined",
      "!create c, d : C\n!c.e := #a\n!insert (c{1}, d) into Q\n!insert (d, c) into L\n");
  ASSERT_EQ(convert(given).status, 0);
  EXPECT_THAT(text("out.ecore"),
              AllOf(HasSubstr("(not e.oclIsUndefined()) implies e = E::a and self.size.oclIsUndefined()"),
                    HasSubstr("(C.allInstances()->size()).div(2) = one() + Tuple{n = 0}.n"),
                    HasSubstr("toAt((7).mod(2)) = Set(C){} and lAsX->isEmpty()")));
  EXPECT_EQ(violations(written), violations(given));
  EXPECT_EQ(violations(written).at("C::c").size(), 2U);
}

TEST_F(UseConversion, LeavesOutWhatDependsOnSomethingLeftOut) {
  const ProgramResult result = convert(
      model("class C operations pair() : Tuple(a : Integer) = Tuple{a = 1} a() : Integer = pair().a end\n"
            "association R between C[*] role x C[*] role y end constraints context C\n"
            "inv calls: a() = 1 inv links: R.allInstances()->isEmpty() inv plain: true",
            "!create c : C\n"));
  EXPECT_THAT(result.errors, AllOf(HasSubstr("C::pair is left out: Ecore has no type like Tuple"),
                                   HasSubstr("C::a is left out"), HasSubstr("C::calls is left out"),
                                   HasSubstr("C::links is left out")));
  EXPECT_EQ(violations(written).size(), 1U);
  EXPECT_EQ(run_program({"check", written[0], written[1]}).status, 0);
}

TEST_F(UseConversion, MakesInvariantsOfTheRulesThatEcoreLacks) {
  const auto broken = [&](const std::string& associations, const std::string& links) {
    convert(model("class C end " + associations, "!create c, d : C\n" + links));
    std::string names;
    for (const auto& [name, objects] : violations(written)) {
      for (const std::string& object : objects) names += name + " " + object + ";";
    }
    return names;
  };
  const std::string link = "!insert (c, d) into R\n";
  EXPECT_EQ(broken("association R between C[*] role x C[0,2] role y end", link), "C::yMultiplicity c;");
  EXPECT_EQ(broken("association G between C[*] role g C[*] role h end "
                   "association R between C[*] role x C[*] role y subsets h end",
                   link),
            "C::ySubsets c;");
  const std::string qualified =
      "association R between C[*] role x qualifier (k : Integer) C[0..1] role y end";
  EXPECT_EQ(broken(qualified, "!insert (c{1}, c) into R\n!insert (c{2}, d) into R\n"), "");
  EXPECT_EQ(broken(qualified, "!insert (c{1}, c) into R\n!insert (c{1}, d) into R\n"), "C::yMultiplicity c;");
  EXPECT_EQ(broken("association R between C[*] role x C[*] role y C[1] role z end",
                   "!insert (c, c, c) into R\n!insert (c, d, c) into R\n!insert (d, c, c) into R\n"),
            "C::zMultiplicity d;");
  const std::string shared = "composition R between C[*] role x C[*] role y end";
  EXPECT_EQ(broken(shared, link), "");
  EXPECT_EQ(broken(shared, link + "!insert (d, c) into R\n"), "C::RComposition c;C::RComposition d;");
  EXPECT_EQ(broken(shared, link + "!create e : C\n!insert (e, d) into R\n"), "C::RComposition d;");
}

TEST_F(UseConversion, KeepsLinksOfCompositionsThatFormNoTree) {
  const std::string parts =
      "class C end composition R between C[0..1] role whole C[*] role parts end\n"
      "composition S between C[0..1] role owner C[*] role owned end";
  EXPECT_THAT(
      convert(model(parts, "!create c, d : C\n!insert (c, d) into R\n!insert (d, c) into S\n")).errors,
      HasSubstr("S is written without containment, since 'c' would contain itself"));
  EXPECT_EQ(answer(written, "Sequence{whole, oclContainer(), owned}", "d"), "Sequence{c, c, Set{c}}");
  EXPECT_THAT(
      convert(model(parts, "!create c, d : C\n!insert (c, d) into R\n!insert (c, d) into S\n")).errors,
      HasSubstr("'d' would have two containers"));
}

TEST_F(UseConversion, RefusesDataThatEcoreCannotHold) {
  expect_refusal(
      model("class C attributes m : Set(Set(Integer)) end", "\n!create c : C\n!c.m := Set{Set{1}}\n"),
      "m.soil:2:1: error: cannot write 'c': C::m has a value, and Ecore has no type for it");
  expect_refusal(model("class C attributes n : UnlimitedNatural end", "!create c : C\n!c.n := *\n"),
                 "holds '*'");
  expect_refusal(model("class C attributes o : Set(C) end", "!create c : C\n!c.o := Set{c, null}\n"),
                 "holds null");
  expect_refusal(model("class C end association R between C[*] role x C[1] role y end",
                       "!create c, d : C\n!insert (c, c) into R\n!insert (c, d) into R\n"),
                 "C::y holds 2 objects");
}

TEST_F(UseConversion, WritesOnlyWhatTheOutputCanHold) {
  const Files given = model("class C end", "!create c : C\n");
  EXPECT_THAT(convert(given, "only.ecore").errors, HasSubstr("only the classes are written"));
  EXPECT_EQ(listing(), (Files{"m.soil", "m.use", "only.ecore"}));
  const ProgramResult piped = run_with({"convert", "-o", "-"}, given);
  EXPECT_THAT(piped.errors, HasSubstr("only the objects are written"));
  EXPECT_EQ(answer({path("only.ecore"), folder.write("piped.xmi", piped.out)}, "C.allInstances()"), "Set{c}");
}

TEST_F(UseConversion, WritesObjectsOfUseAndEcoreTogether) {
  Files given = model("class C attributes best : Plant end",
                      "!create c : C\n!create oak : Plant\n!oak.label := 'oak'\n!c.best := oak\n");
  given.push_back(garden);
  ASSERT_EQ(convert(given).errors, "");
  EXPECT_EQ(answer({written[0], written[1], garden}, "Sequence{best.label, best.thirst}", "c"),
            "Sequence{'oak', 0.5}");
}

}  // namespace
}  // namespace lazuli::testing
