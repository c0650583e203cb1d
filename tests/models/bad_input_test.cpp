// Each bad file must give exit status 2, with its name, the line and the cause.
#include <gtest/gtest.h>

#include "tests/support/files.h"
#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

struct BadFile {
  std::string text;
  int line;
  std::string cause;
};

void expect_refusals(const std::string& name, const std::vector<std::string>& companions,
                     const std::vector<BadFile>& files) {
  const TemporaryFolder folder;
  for (const BadFile& file : files) {
    std::vector<std::string> arguments = {"ocl", "true", "-m", folder.write(name, file.text)};
    for (const std::string& other : companions)
      arguments.insert(arguments.end(), {"-m", "tests/models/files/" + other});
    const ProgramResult result = run_program(arguments);
    SCOPED_TRACE(file.text + "\ngave " + result.errors);
    EXPECT_EQ(result.status, 2);
    EXPECT_NE(result.errors.find(name + ":" + std::to_string(file.line) + ":"), std::string::npos);
    EXPECT_NE(result.errors.find(file.cause), std::string::npos);
  }
}

std::string in_garden(const std::string& line) {
  return "<g:Garden xmlns:g='urn:test:garden'>\n" + line + "\n</g:Garden>\n";
}
std::string in_bed(const std::string& line) { return in_garden("<beds>" + line + "</beds>"); }

std::string in_package(const std::string& line) {
  return "<e:EPackage xmlns:e='http://www.eclipse.org/emf/2002/Ecore' name='p'>\n" + line + "\n</e:EPackage>";
}

TEST(BadXml, IsRefusedWithItsPlace) {
  expect_refusals(
      "bad.xmi", {"garden.ecore"},
      {
          {"", 1, "no XML element"},
          {"name;height\n", 1, "not XML"},
          {"<g:Garden xmlns:g='urn:test:garden'>\n<beds label='a", 2, "truncated"},
          {"<g:Garden xmlns:g='urn:test:garden'>\n<beds/>", 2, "truncated"},
          {in_garden("<beds></shed>"), 2, "mismatched tag"},
          {in_garden("<beds label='caf\xE9'/>"), 2, "encoding"},
          {"<?xml version='1.0' encoding='Klingon'?><a/>", 1, "'KLINGON' is not supported"},
          {"<!DOCTYPE g [<!ENTITY e SYSTEM 'other.txt'>]>" + in_bed("<plants><notes>&e;</notes></plants>"), 2,
           "never read"},
      });
}

TEST(BadXmi, IsRefusedWithItsPlace) {
  expect_refusals("bad.xmi", {"garden.ecore"},
                  {
                      {"<x:Thing xmlns:x='urn:missing'/>", 1, "nsURI 'urn:missing'"},
                      {"<x:Thing/>", 1, "prefix 'x' is not declared"},
                      {"<g:Gardn xmlns:g='urn:test:garden'/>", 1, "did you mean 'Garden'"},
                      {"<g:Labelled xmlns:g='urn:test:garden'/>", 1, "abstract"},
                      {in_garden("<beds lable='a'/>"), 2, "did you mean 'label'"},
                      {in_garden("<pond/>"), 2, "Garden has no feature 'pond'"},
                      {in_garden("<beds xsi:type='g:Plant'/>"), 2, "holds objects of class Bed, not Plant"},
                      {in_garden("<shed/><shed/>"), 2, "holds one value"},
                      {in_garden("weeds"), 2, "'weeds' is the value of no feature"},
                      {in_bed("<plants height='tall'/>"), 2, "needs an integer of 32 bits, not 'tall'"},
                      {in_bed("<plants height='2147483648'/>"), 2, "integer of 32 bits"},
                      {in_bed("<plants thirst='0,5'/>"), 2, "needs a number"},
                      {in_bed("<plants light='dark'/>"), 2, "a literal of Light (sun, half shade)"},
                      {in_bed("<plants helps='//@beds.0/@plants.7'/>"), 2, "no such object"},
                      {in_bed("<plants helps='nobody'/>"), 2, "no such object"},
                      {in_bed("<plants helps='//@beds.0'/>"), 2, "is of class Bed"},
                      {in_bed("<plants><helps href='http://example.org/x.xmi#/'/></plants>"), 2,
                       "not among the given files"},
                      {in_bed("<plants><helps label='x'/></plants>"), 2, "contains no objects"},
                      {in_bed("<plants xmi:id='a'/><plants xmi:id='a'/>"), 2, "already names"},
                  });
}

TEST(BadEcore, IsRefusedWithItsPlace) {
  const std::string a = "<eClassifiers xsi:type='e:EClass' name='A'";
  expect_refusals(
      "bad.ecore", {},
      {
          {in_package(a + " eSuperTypes='#//B'/>"), 2, "no such object"},
          {in_package(a + " eSuperTypes='other.ecore#//B'/>"), 2, "'other.ecore' is not among"},
          {in_package(a + " eSuperTypes='#//A'/>"), 2, "inherits from itself"},
          {in_package("<eClassifiers name='A'/>"), 2, "abstract"},
          {in_package(a +
                      "><eStructuralFeatures xsi:type='e:EAttribute' name='x' eType='#//A'/></eClassifiers>"),
           2, "cannot be a class"},
      });
}

TEST(BadUseModel, IsRefusedWithItsPlace) {
  expect_refusals(
      "bad.use", {},
      {
          {"class A end", 1, "expected 'model'"},
          {"model M\nclass A", 2, "the 'end' of A"},
          {"model M class A end\nclass A end", 2, "already defined"},
          {"model M class Base end\nclass A < Bsae end", 2, "did you mean 'Base'"},
          {"model M\nclass A < A end", 2, "inherits from itself"},
          {"model M class A end\nassociation R between A[1] end", 2, "two or more ends"},
          {"model M class A end\nassociation R between A[2..1] A[*] end", 2, "lower bound"},
          {"model M class A end\nassociation R between A[*] role x A[*] subsets y end", 2, "role 'y'"},
          {"model M class A end constraints\ncontext A::f() pre: true", 2, "no operation 'f'"},
          {"model M\n/* class A end", 2, "no closing"},
          {"\nimport * from \"gone.use\" model M", 2, "gone.use"},
      });
}

TEST(BadScript, IsRefusedWithItsPlace) {
  const std::string start = "!create p : Pupil; create c : Course\n";
  expect_refusals(
      "bad.soil", {"school.use"},
      {
          {start + "create q : Pupil", 2, "starts with '!'"},
          {start + "!create p : Pupil", 2, "already an object `p`"},
          {start + "!create q : Pupl", 2, "did you mean `Pupil`"},
          {start + "!create q : Person", 2, "abstract"},
          {start + "!create e : Enrolment", 2, "between"},
          {start + "!create m : Money", 2, "data type"},
          {start + "!p.name := 3", 2, "must be of type String"},
          {start + "!p.name = 'x'", 2, "assign with ':='"},
          {start + "!p.nmae := 'x'", 2, "did you mean `name`"},
          {start + "!p.course := c", 2, "`insert` and `delete`"},
          {start + "!p.rename('x')", 2, "imperative body"},
          {start + "!insert (c, p) into Enrolment", 2, "must be of type Pupil"},
          {start + "!insert (p) into Enrolment", 2, "links 2 objects"},
          {start + "!insert (c, p) into Attends", 2, "derived"},
          {start + "!insert (p, c) into Enrolment; insert (p, c) into Enrolment", 2, "already links (p, c)"},
          {start + "!delete (p, c) from Enrolment", 2, "does not link (p, c)"},
          {start + "!destroy p; p.name := 'x'", 2, "destroyed"},
          {start + "!x := Sequence{1..*}", 2, "infinite"},
          {start + "!opexit", 2, "`!openter` must come first"},
          {start + "!openter p adopt(p)\n!opexit", 3, "has a result"},
          {start + "open bad.soil", 2, "open itself"},
          {start + "gen start x.assl", 2, "not supported"},
      });
}

TEST(BadCompleteOcl, IsRefusedWithItsPlace) {
  expect_refusals(
      "bad.ocl", {"school.use"},
      {
          {"\nimport 'urn:missing'", 2, "'urn:missing' is not among"},
          {"\ncontext Pupl inv: true", 2, "did you mean `Pupil`"},
          {"\ncontext Pupil::nmae : String derive: ''", 2, "did you mean `name`"},
          {"\ncontext Pupil::title(x : Integer) : String body: ''", 2, "with 1 parameter"},
          {"context Pupil\ndef: n : Integer = name", 2, "must be of type Integer"},
          {"context Pupil def: n : Integer = 1\ndef: n : Integer = 2", 2, "already defined on line 1"},
      });
}

}  // namespace
}  // namespace lazuli::testing
