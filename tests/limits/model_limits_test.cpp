// Limits of scripts, XMI files and checks: what is just within one works, and what is past it is named.
#include <unistd.h>

#include "engine/store/region.h"
#include "ocl/model/ecore/load_emf.h"
#include "ocl/model/xmi/references.h"
#include "tests/support/outcomes.h"
#include "tests/support/sanitizers.h"
#include "tests/support/terminal.h"

namespace lazuli::testing {
namespace {

constexpr const char* endless_loop =
    "!for i in Sequence{1..9999} do for j in Sequence{1..9999} do x := i + j end end\n";

class ModelLimits : public ::testing::Test {
 protected:
  ProgramResult run(const std::string& arguments) const {
    return run_shell(within_kilobytes(200'000) + "ulimit -t 20; cd " + folder.path().string() + "; lazuli " +
                     arguments);
  }

  // The value of `x` after the script.
  ProgramResult run_script(const std::string& script, const std::string& options = "") const {
    folder.write("s.soil", script);
    return run("ocl -m s.soil x " + options);
  }

  ProgramResult run_xmi(const std::string& content, const std::string& expression) const {
    folder.write("m.xmi", "<m:Machine xmlns:m='urn:lazuli:machines'>" + content + "</m:Machine>");
    return run("ocl -m " + machines + " -m m.xmi '" + expression + "'");
  }

  TemporaryFolder folder;
  std::string machines = project_root() / "examples/machine/machine.ecore";
};

TEST_F(ModelLimits, NoSourceFileMayExceedAGigabyte) {
  for (const std::string name : {"a.ocl", "a.use", "a.soil"}) {
    std::filesystem::resize_file(folder.write(name, ""), (std::uintmax_t{1} << 30) + 1);
    expect_failure(run("ocl 1 -m " + name), 2, "larger than 1 GB");
  }
}

TEST_F(ModelLimits, StatementsNestAHundredDeep) {
  const auto nested = [](int depth) {
    return "!" + repeated("if true then ", depth - 1) + "x := 7" + repeated(" end", depth - 1);
  };
  EXPECT_EQ(run_script(nested(100)).out, "7\n");
  for (const int depth : {101, 100'000})
    expect_failure(run_script(nested(depth)), 2, "nest at most 100 deep");
}

TEST_F(ModelLimits, ScriptsOpenEachOtherAHundredDeep) {
  for (int number = 1; number < 100; ++number)
    folder.write(std::to_string(number) + ".soil", "open " + std::to_string(number + 1) + ".soil");
  folder.write("100.soil", "!x := 7");
  EXPECT_EQ(run_script("open 2.soil").out, "7\n");
  expect_failure(run_script("open 1.soil"), 2, "nest at most 100 deep");
  expect_failure(run_script("open s.soil"), 2, "would open itself");
}

TEST_F(ModelLimits, AScriptsValueNestsTwoHundredDeep) {
  const auto nested = [](int depth) {
    return "!x := Sequence{1.." + std::to_string(depth) + "}->iterate(i; a : OclAny = 7 | Sequence{a})";
  };
  EXPECT_EQ(run_script(nested(200)).out, repeated("Sequence{", 200) + "7" + repeated("}", 200) + "\n");
  for (const int depth : {201, 20'000}) expect_failure(run_script(nested(depth)), 2, "more than 200 deep");
}

TEST_F(ModelLimits, AScriptsValueHasFiftyMillionElements) {
  if (is_sanitized) GTEST_SKIP() << "it would take minutes";
  const std::string script =
      folder.write("s.soil", "!x := let row = Sequence{1..7100} in row->collectNested(row)");
  expect_failure(run_program({"ocl", "-m", script, "1"}), 3, "over 50 million elements");
}

TEST_F(ModelLimits, AScriptsValueCannotOutgrowTheSystemsMemory) {
  if (is_sanitized) GTEST_SKIP() << "a sanitizer cannot start under ulimit -v";
  folder.write(
      "s.soil",
      "!x := let s = Sequence{1..22}->iterate(i; a : String = 'a' | a + a) in Sequence{1..999}->collect(s)");
  expect_failure(run("ocl -m s.soil 1"), 3, "memory");
}

TEST_F(ModelLimits, TheTimeoutStopsAScriptsLoopAndNamesIt) {
  expect_failure(run_script(std::string("\n") + endless_loop, "--timeout 0.2"), 3,
                 "s.soil:2:2: the time limit");
  const ProgramResult check = run("check --format json --timeout 0.2 s.soil");
  EXPECT_EQ(check.status, 3);
  EXPECT_TRUE(contains(check.out, R"("errors":[{"message":"s.soil:2:2: the time limit)"));
}

TEST_F(ModelLimits, ThePromptOutlivesALoadThatIsStopped) {
  const std::string script = folder.write("s.soil", endless_loop);
  const ProgramResult piped = run_program({"ocl", "--timeout", "0.2"}, ":load " + script + "\n40 + 2\n");
  expect_failure(piped, 3, "time limit");
  EXPECT_EQ(piped.out, "42\n");

  Terminal terminal({"ocl"}, folder);
  terminal.await_prompt("ocl> ");
  terminal.type(":load " + script + "\n");
  terminal.await("\n");
  usleep(200'000);
  terminal.type("\003");
  terminal.await("interrupted");
  terminal.await_prompt("ocl> ");
  terminal.type("40 + 2\n");
  terminal.await("42");
}

TEST_F(ModelLimits, XmlNestsAsDeepAsMemoryAllows) {
  const auto nested = [](int depth) {
    return "<states>" + repeated("<inner>", depth - 1) + repeated("</inner>", depth - 1) + "</states>";
  };
  EXPECT_EQ(run_xmi(nested(50'000), "State.allInstances()->size()").out, "50000\n");
  if (!is_sanitized) expect_failure(run_xmi(nested(1'500'000), "1"), 3, "no more memory");
}

TEST_F(ModelLimits, EquationsMakeAMillionObjectsForACheck) {
  const std::string endless = folder.write("endless.maude", R"(fmod ENDLESS is including OCL .  var N : Nat .
    op event : Nat -> Object [ctor] .  op events : Nat -> Stream .
    eq events(N) = event(N) :: events(N + 1) .  eq roots = events(0) .  eq classOf(event(N)) = "Event" .
  endfm)");
  const ProgramResult check = run_program({"check", machines, endless});
  expect_failure(check, 3, "over a million objects");
  EXPECT_TRUE(contains(check.out, "on 1000000 objects"));
}

TEST_F(ModelLimits, ACheckUsesAsManyThreadsAsFit) {
  const std::string check = "lazuli check examples/company/company.use examples/company/staff.soil";
  for (const int addresses : {60'000, 1'100'000}) {
    const ProgramResult crowded = run_shell(within_kilobytes(addresses) + check + " --jobs 16");
    EXPECT_EQ(crowded.errors + crowded.out, run_shell(check).out);
  }
}

TEST_F(ModelLimits, ReferencesThatDifferOnlyInTheirIndexCountAsOne) {
  model::Model model;
  Diagnostics diagnostics;
  model::Faults faults(model, diagnostics);
  model::References references(model, faults, 2);
  for (const char* uri : {"//@states.0", "//@states.999999999", "door", "door"}) references.pending(uri);
  EXPECT_THROW(references.pending("depot"), LimitReached);
}

TEST_F(ModelLimits, AFeatureHoldsFewerThanTwoToTheTwentySeventhValues) {
  model::Model model;
  Diagnostics diagnostics;
  ASSERT_TRUE(model::load_emf(model, {machines}, {}, diagnostics));
  const model::ClassifierId type = model.metamodel.find_classifiers({"Machine"}).at(0);
  const model::ObjectId machine = model.objects.create(type, 0, 0);
  const std::size_t count = std::size_t{1} << 27;
  const Region untouched(count * sizeof(model::Value));
  const std::span values(reinterpret_cast<const model::Value*>(untouched.begin()), count);
  EXPECT_THROW(model.objects.append(machine, model.metamodel.find_feature(type, "events"), values),
               LimitReached);
}

}  // namespace
}  // namespace lazuli::testing
