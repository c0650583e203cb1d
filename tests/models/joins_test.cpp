// Joins and shared constants must change no value, not even the reason or place of an invalid.
#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <gtest/gtest.h>

#include <random>

#include "tests/models/answers.h"
#include "tests/support/dice.h"
#include "tests/support/files.h"
#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

constexpr const char* metamodel = R"(model Joins
class A attributes n : Integer r : Real s : String numbers : Sequence(Integer)
  operations twins() : Set(A) = A.allInstances()->select(x | x.n = self.n)
             share() : Integer = let all = A.allInstances() in all.n->count(n) + all->select(x | x.peers->includes(self))->size()
end
association Boss between A[*] role staff A[0..1] role boss end
association Peers between A[*] role fans A[*] role peers end
)";

// Some attributes and links are missing, so that keys are null or invalid.
std::string script_of(int objects) {
  return absl::StrReplaceAll(R"(!for i in Sequence{1..COUNT} do a := new A end
!all := A.allInstances()->asSequence()
!i := 0
!for a in all do i := i + 1;
  if i.mod(9) > 0 then a.n := (i * i).mod(13) end; a.r := i.mod(8) / 2; a.s := i.mod(5).toString();
  if i.mod(7) > 0 then a.numbers := Sequence{i.mod(3), i.mod(4), i.mod(3)} end;
  if i.mod(11) > 0 then insert (a, all->at((i * 7).mod(COUNT) + 1)) into Boss end;
  for k in Set{i.mod(6), i.mod(10)} do insert (a, all->at(k + 1)) into Peers end end
)",
                             {{"COUNT", std::to_string(objects)}});
}

class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  // Each inner value is shown by itself, so that an invalid one does not hide the others.
  std::string search() {
    const std::string source =
        pick({"A.allInstances()", "A.allInstances()->excluding(y)", "all", "all->reject(n = 1)",
              "all->collect(boss)", "all->collect(boss.boss)", "all->select(n > 0)"});
    const std::string iterator = pick({"select", "reject", "exists", "forAll", "any", "one"});
    return absl::StrCat(source, "->", iterator, "(x | ", condition(2), ")");
  }

 private:
  std::string pick(const std::vector<std::string>& choices) { return choices[random_() % choices.size()]; }

  std::string condition(int depth) {
    if (depth == 0 || random_() % 4 == 0) return comparison();
    const std::string left = condition(depth - 1);
    const std::string connective = pick({" and ", " and ", " or ", " implies "});
    const std::string right = condition(depth - 1);
    return pick({"(", "(", "not ("}) + left + connective + right + ")";
  }

  std::string comparison() {
    const std::vector<std::string> numbers = {".n", ".r", ".boss.n", ".n.div(2)", ".numbers->first()"};
    const std::string mine = "x" + pick(numbers);
    const std::string theirs = "y" + pick(numbers);
    const std::string equals = pick({" = ", " <> "});
    const std::string has = pick({"->includes(", "->excludes("});
    return pick({mine + equals + theirs, theirs + equals + mine, "x" + equals + "y.boss",
                 "x.s" + equals + "y.s", "x.peers" + has + "y)", "x.boss.peers.boss" + has + "y.boss)",
                 "x.numbers" + has + theirs + ")", "Sequence{x.n, x.boss.n}" + has + theirs + ")",
                 "x.peers" + equals + "y.peers", "x.boss <> null", mine + " < " + theirs});
  }

  std::mt19937 random_;
};

class Joins : public ::testing::Test {
 protected:
  std::unique_ptr<ocl::Session> load(int objects, bool joins) const {
    return load_session(
        {.files = {folder.write("m.use", metamodel), folder.write("s.soil", script_of(objects))},
         .joins = joins});
  }

  TemporaryFolder folder;
};

TEST_F(Joins, ChangeNoValue) {
  const auto joined = load(160, true);
  const auto plain = load(160, false);
  int invalid = 0;
  const int seeds = seed_count(80);
  for (int seed = 0; seed < seeds; ++seed) {
    const std::string search = Generator(seed).search();
    const std::string each = "all->subSequence(5, 12)->collectNested(y | let v = " + search + " in ";
    for (const std::string& expression :
         {each + "if v.oclIsInvalid() then 'invalid' else v endif)", each + "v)"}) {
      const std::string expected = answer_of(*plain, expression);
      ASSERT_FALSE(expected.starts_with("error")) << "seed " << seed << ": " << expression << "\n"
                                                  << expected;
      ASSERT_EQ(answer_of(*joined, expression), expected) << "seed " << seed << ": " << expression;
      invalid += expected.starts_with("invalid") ? 1 : 0;
    }
  }
  EXPECT_GT(invalid, seeds / 8);
  EXPECT_LT(invalid, seeds * 7 / 8);
  for (const char* calls : {"all->collectNested(twins())", "all.share()"}) {
    EXPECT_EQ(answer_of(*joined, calls), answer_of(*plain, calls)) << calls;
  }
}

// Rewrites, unlike seconds, are the same on every machine. Nested loops would need hundreds of millions.
TEST_F(Joins, MakeSearchesLinear) {
  std::string objects = "<xmi:XMI xmlns:g='urn:test:garden'><g:Bed>";
  for (int i = 0; i < 6000; ++i) {
    absl::StrAppend(&objects, "<plants xmi:id='p", i, "' label='p", i == 5999 ? 17 : i, "' helps='p", i / 2,
                    "'/>");
  }
  const std::string ecore = project_root() / garden;
  const std::string file = folder.write("a.xmi", objects + "</g:Bed></xmi:XMI>");
  const auto session = load_session({.files = {ecore, file}});
  EXPECT_EQ(answer_of(*session, "Plant.allInstances()->forAll(a, b | a <> b implies a.label <> b.label)"),
            "false");
  EXPECT_EQ(
      answer_of(
          *session,
          "Plant.allInstances()->collect(a | Plant.allInstances()->select(helps->includes(a)))->size()"),
      "6000");

  const std::string rules = folder.write("rules.ocl", R"(context Plant
    inv others: Plant.allInstances()->excluding(self)->forAll(label <> self.label)
    inv counted: Plant.allInstances().label->count(label) = 1
    inv pairs: label = 'p9' implies Plant.allInstances()->forAll(a, b | a.label = b.label implies a = b)
    inv unique: label = 'p9' implies Plant.allInstances()->isUnique(label))");
  const std::string report = run_program({"check", ecore, file, rules, "--max-rewrites", "3000000"}).out;
  for (const char* part :
       {"p17 violates Plant::others", "for the element = p5999", "p5999 violates Plant::counted",
        "for a = p17\n    for b = p5999", "`label` is 'p17' for each of Set{p17, p5999}"}) {
    EXPECT_NE(report.find(part), std::string::npos) << part << "\nis not in\n" << report.substr(0, 3000);
  }
}

}  // namespace
}  // namespace lazuli::testing
