#include <gtest/gtest.h>

#include "tests/support/files.h"
#include "tests/support/outcomes.h"

namespace lazuli::testing {
namespace {

class TransformCommand : public ::testing::Test {
 protected:
  ProgramResult transform(const std::string& text, const std::string& options = "") {
    folder_.write("program.mola", text);
    return in_folder("lazuli transform program.mola -m shop.ecore -m shop.xmi " + options);
  }

  ProgramResult in_folder(const std::string& command) const {
    return run_shell("cd '" + folder_.path().string() + "' && " + command);
  }

  std::string file(const std::string& name) const { return read_file(folder_.path() / name); }

  void SetUp() override {
    for (const std::string name : {"shop.ecore", "shop.xmi"})
      folder_.write(name, read_file(project_root() / "tests/mola/files" / name));
    folder_.write("out.xmi", "old");
  }

  TemporaryFolder folder_;
};

TEST_F(TransformCommand, WritesWhatIsLeftAndKeepsTheInput) {
  const std::string input = file("shop.xmi");
  const ProgramResult run = transform(
      "main { rule { delete top : Shelf; shop : Shop, log := '<a & \"b\">'; create loose : Tag, name := "
      "'loose' } }",
      "-o out.xmi --stats");
  EXPECT_EQ(run.status, 0);
  EXPECT_TRUE(contains(run.errors, "rules applied: 1, "));
  EXPECT_EQ(file("shop.xmi"), input);
  EXPECT_EQ(in_folder("lazuli ocl -m shop.ecore -m out.xmi --self corner "
                      "'Sequence{log, Item.allInstances().name, Item.allInstances().related, "
                      "Tag.allInstances()->size()}'")
                .out,
            "Sequence{'<a & \"b\">', Bag{'ball', 'dice'}, Bag{}, 4}\n");
}

TEST_F(TransformCommand, KeepsADefaultThatWasAssignedToAnUnsettableAttribute) {
  EXPECT_TRUE(
      contains(transform("main { rule { shop : Shop, light := red } }", "-o -").out, "light=\"red\""));
  EXPECT_FALSE(contains(transform("main { rule { shop : Shop, light := amber, light := NULL } }", "-o -").out,
                        "light="));
}

TEST_F(TransformCommand, WritesNothingAfterAnErrorOrALimit) {
  expect_failure(transform("main { rule { a : Itme } }", "-o out.xmi"), 2,
                 "program.mola:1:19: error: there is no class");
  const ProgramResult run = transform(
      "main { foreach a : Item, price := 0\ncall Divide(0) }\ndiagram Divide(@n : Integer) { var @m : Real "
      ":= 1 / @n }",
      "-o out.xmi");
  expect_failure(run, 2, "program.mola:3:51: error: this is invalid: division by zero");
  EXPECT_TRUE(contains(run.errors, "in Divide, called on line 2"));
  expect_failure(transform("main { while { a : Item, price := 0 } }", "-o out.xmi --max-rewrites 1000"), 3,
                 "program.mola:1:8: error: the limit of 1000 rewrites");
  EXPECT_EQ(file("out.xmi"), "old");
  EXPECT_EQ(in_folder("ls -A").out, "out.xmi\nprogram.mola\nshop.ecore\nshop.xmi\n");
}

TEST_F(TransformCommand, OverwritesNoInput) {
  const std::string input = file("shop.xmi");
  expect_failure(transform("main { foreach a : Item, price := 0 }", "-o shop.xmi"), 2, "input");
  expect_failure(in_folder("ln -s program.mola link.xmi && lazuli transform program.mola -o link.xmi"), 2,
                 "input");
  EXPECT_EQ(file("shop.xmi"), input);
}

TEST_F(TransformCommand, ReadsAProgramAsEditorsSaveIt) {
  const ProgramResult run = transform(
      "\xEF\xBB\xBFmain {\r\n  -- a comment\r\n  rule { shop : Shop, log := \"caf\xC3\xA9\" }\r\n}\r\n",
      "-o -");
  EXPECT_TRUE(contains(run.out, "log=\"caf\xC3\xA9\""));
  EXPECT_EQ(transform("main { rule { shop : Shop, log := \"caf\xE9\" } }", "-o -").out, run.out);
}

// examples/mola/README.md runs the examples. Here their postconditions show that they can fail.
TEST_F(TransformCommand, ThePostconditionsRefuseAFaultyTransformation) {
  const auto status_with = [&](const std::string& example, const std::string& edit, const std::string& inputs,
                               const std::string& classes) {
    return in_folder("cp -r '" + (project_root() / "examples/mola" / example).string() + "' . && cd " +
                     example + " && sed -i '" + edit + "' *.mola && lazuli transform *.mola " + inputs +
                     " -o out.xmi && lazuli check " + classes + " out.xmi postconditions.ocl")
        .status;
  };
  EXPECT_EQ(status_with("tables", "s/@prefix + part.name/part.name/",
                        "-m classes.ecore -m schema.ecore -m library.xmi", "classes.ecore schema.ecore"),
            1);
  EXPECT_EQ(status_with("automaton", "/move.letter/d", "-m automaton.use -m second-last.soil", "out.ecore"),
            1);
  EXPECT_EQ(status_with("statechart", "s/event = way.event/false/", "-m statechart.ecore -m player.xmi",
                        "statechart.ecore"),
            1);
}

TEST_F(TransformCommand, RepairsARailway) {
  const std::string railway = (project_root() / "bench/railway").string();
  const auto count = [&](const std::string& model, const std::string& query) {
    return "lazuli ocl -m \"$R/railway.ecore\" -m " + model + " \"$(cat \"$R/queries/" + query +
           ".ocl\")->notEmpty()\"; ";
  };
  folder_.write(
      "broken.xmi",
      R"(<r:Network xmlns:r="urn:lazuli:railway" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
    <regions>
      <elements xsi:type="r:Segment" length="0"/><elements xsi:type="r:Segment" length="-4"/>
      <elements xsi:type="r:Switch"/>
    </regions></r:Network>)");
  const ProgramResult run = in_folder(
      "R='" + railway +
      "'; lazuli transform \"$R/repair.mola\" -m \"$R/railway.ecore\" -m broken.xmi -o mended.xmi; " +
      count("broken.xmi", "PosLength") + count("broken.xmi", "SwitchMonitored") +
      count("mended.xmi", "PosLength") + count("mended.xmi", "SwitchMonitored"));
  EXPECT_EQ(run.out + run.errors, "true\ntrue\nfalse\nfalse\n");
}

}  // namespace
}  // namespace lazuli::testing
