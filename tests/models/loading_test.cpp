#include <gtest/gtest.h>

#include <random>

#include "tests/models/answers.h"
#include "tests/support/files.h"
#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

const std::string machines = "examples/machine/machine.ecore";

std::string answer(const std::vector<std::string>& models, const std::string& expression) {
  std::vector<std::string> arguments = {"ocl", expression};
  for (const std::string& model : models) arguments.insert(arguments.end(), {"-m", model});
  const ProgramResult result = run_program(arguments);
  return result.errors + result.out;
}

TEST(XmiLoading, ReadsEveryEncodingThatEmfWrites) {
  const auto file = [](const std::string& encoding, const std::string& label) {
    return "<?xml version='1.0' encoding='" + encoding + "'?><g:Plant xmlns:g='urn:test:garden' label='" +
           label + "'/>";
  };
  std::string wide = "\xFF\xFE";
  for (const char c : file("UTF-16", "caf\xE9")) wide += {c, '\0'};
  const TemporaryFolder folder;
  for (const std::string& text :
       {file("ASCII", "caf&#xe9;"), file("UTF-8", "café"), file("ISO-8859-1", "caf\xE9"),
        file("Cp1252", "caf\xE9"), "\xEF\xBB\xBF" + file("ISO-8859-1", "café"), wide}) {
    EXPECT_EQ(answer({garden, folder.write("a.xmi", text)}, "Plant.allInstances().label"), "Bag{'café'}\n")
        << text;
  }
  EXPECT_EQ(
      answer({garden, folder.write("a.xmi", file("windows-1252", "\x80"))}, "Plant.allInstances().label"),
      "Bag{'€'}\n");
}

TEST(XmiLoading, ReadsAnEcoreFileAsInstances) {
  const TemporaryFolder folder;
  const std::string copy = folder.write("copy.xmi", read_file(project_root() / garden));
  EXPECT_EQ(answer({copy}, "EClass.allInstances()->select(eAllSuperTypes->size() = 3)"), "Set{//Herb}\n");
  EXPECT_EQ(answer({copy}, "EReference.allInstances()->any(name = 'held').eType"), "//Plant\n");
}

TEST(XmiLoading, QualifiesAFragmentThatTwoFilesShare) {
  const TemporaryFolder folder;
  const std::string plant = "<g:Plant xmlns:g='urn:test:garden'/>";
  const std::string a = folder.write("a.xmi", plant);
  const std::string b = folder.write("b.xmi", plant);
  EXPECT_EQ(answer({garden, a, b}, "Plant.allInstances()"), "Set{" + a + "#/, " + b + "#/}\n");
  EXPECT_EQ(run_program({"ocl", "-m", garden, "-m", a, "-m", b, "--self", "b.xmi#/", "self"}).out,
            b + "#/\n");
  const ProgramResult unclear = run_program({"ocl", "-m", garden, "-m", a, "-m", b, "--self", "/", "self"});
  EXPECT_EQ(unclear.status, 2);
  EXPECT_NE(unclear.errors.find("several"), std::string::npos) << unclear.errors;
}

TEST(XmiLoading, FillsLongOppositesOnce) {
  std::string plants = "<plants xmi:id='hub' helpedBy='";
  for (int i = 0; i < 200; i += 2) plants += " //@plants." + std::to_string(i + 1);
  plants += "'/>";
  for (int i = 0; i < 200; ++i) plants += i % 4 == 0 ? "<plants/>" : "<plants helps='hub'/>";
  const TemporaryFolder folder;
  const std::string bed = folder.write("a.xmi", "<g:Bed xmlns:g='urn:test:garden'>" + plants + "</g:Bed>");
  EXPECT_EQ(answer({garden, bed},
                   "Sequence{Plant.allInstances().helpedBy->size(), Plant.allInstances().helps->size()}"),
            "Sequence{200, 200}\n");
}

TEST(XmiLoading, TakesAnyDepth) {
  std::string text = "<m:State xmlns:m='urn:lazuli:machines'>";
  for (int i = 0; i < 100'000; ++i) text += "<inner>";
  for (int i = 0; i < 100'000; ++i) text += "</inner>";
  const TemporaryFolder folder;
  EXPECT_EQ(answer({machines, folder.write("a.xmi", text + "</m:State>")}, "State.allInstances()->size()"),
            "100001\n");
}

TEST(Extents, BuiltInTwinHasTheOrderOfTheEquations) {
  const TemporaryFolder folder;
  const std::string walk = folder.write(
      "walk.maude",
      "fmod WALK is including OCL . eq [extent] : extent(C:String) = walkedExtent(C:String) . endfm");
  std::mt19937 random(5);
  std::string text = "<xmi:XMI xmlns:m='urn:lazuli:machines'>";
  std::vector<std::string> open;
  for (int count = 0; count < 500; ++count) {
    for (; !open.empty() && random() % 2 == 0; open.pop_back()) text += "</" + open.back() + ">";
    if (!open.empty() && random() % 3 == 0) text += "<outgoing/>";
    text += "<" + open.emplace_back(open.empty() ? "m:State" : "inner") + " name='s" + std::to_string(count) +
            "'>";
  }
  for (; !open.empty(); open.pop_back()) text += "</" + open.back() + ">";
  const std::string model = folder.write("a.xmi", text + "</xmi:XMI>");
  const std::string built_in = answer({machines, model}, "EObject.allInstances()");
  EXPECT_NE(built_in.find("s499"), std::string::npos) << built_in;
  EXPECT_EQ(built_in, answer({machines, model, walk}, "EObject.allInstances()"));
}

TEST(Scripts, SeeEveryChange) {
  const TemporaryFolder folder;
  folder.write("more.cmd", "!new Room\n!b := Room.allInstances()->size()\nquit\n!new Room\n");
  const std::string count = "!create r : Room\n!a := Room.allInstances()->size()\n";
  const std::string school = "tests/models/files/school.use";
  EXPECT_EQ(answer({school, folder.write("a.soil", count + "open more.cmd")},
                   "Sequence{a, b, Room.allInstances()->size()}"),
            "Sequence{1, 2, 2}\n");
  EXPECT_EQ(answer({school, folder.write("a.soil", count + "reset\n" + count + "!destroy r\n" + count)}, "a"),
            "1\n");
}

}  // namespace
}  // namespace lazuli::testing
