#include <gtest/gtest.h>

#include "tests/ocl/harness.h"
#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

// Maude has none of the built-ins, so this holds each twin of model.maude to its equations.
void expect_maude_agrees(const std::string& arguments) {
  const std::string command = "cd tests/models/files && lazuli ocl " + arguments;
  const ProgramResult ours = run_shell(command);
  ASSERT_EQ(ours.status, 0) << ours.errors;
  const ProgramResult theirs = run_shell(command + " --emit-maude | maude -no-banner -no-wrap -batch");
  EXPECT_EQ(theirs.errors, ours.errors);
  const std::string result = "result String: \"" + ours.out.substr(0, ours.out.size() - 1) + "\"";
  EXPECT_NE(theirs.out.find(result), std::string::npos) << result << "\nis not in\n" << theirs.out;
}

TEST(ModelExport, MaudeGivesTheSameAnswers) {
  if (!ocl::testing::has_maude()) GTEST_SKIP() << "Maude is not installed";
  expect_maude_agrees(
      "-m garden.ecore -m garden.xmi -m shed.xmi --self mint 'Sequence{EObject.allInstances(), "
      "helpedBy.seeds, "
      "helpedBy->size(), light, thirst, eClass().name, oclContainer(), Plant.allInstances()->collect(p | "
      "Plant.allInstances()->select(helps->includes(p)).use())}'");
  expect_maude_agrees(
      "-m school.use -m school.soil 'Sequence{first.marks, everyone, algebra.involved, Room1.seated[1, 2], "
      "Person.allInstances->collect(greeting())}'");
}

}  // namespace
}  // namespace lazuli::testing
