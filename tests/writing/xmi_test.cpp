#include "tests/writing/conversion.h"

namespace lazuli::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class XmiWriting : public Conversion {
 protected:
  std::string boxes(const std::string& name, const std::string& content) const {
    return folder.write(name,
                        "<xmi:XMI xmlns:xmi='http://www.omg.org/XMI' xmlns:d='urn:test:depot' "
                        "xmlns:w='urn:test:depot:wood' xmlns:m='urn:test:depot:metal'>\n" +
                            content + "</xmi:XMI>");
  }

  // The text that is written for these objects, which must itself be written the same again.
  std::string rewritten(const std::string& content) const {
    EXPECT_EQ(convert({depot, boxes("in.xmi", content)}).errors, "");
    EXPECT_EQ(convert({depot, out}, "again.xmi").errors, "");
    EXPECT_EQ(text("again.xmi"), text());
    return text();
  }

  std::string script(const std::string& commands) const { return folder.write("make.soil", commands); }

  const std::string depot = "tests/writing/depot.ecore";
};

TEST_F(XmiWriting, MergesFilesAndKeepsEveryValue) {
  const Files given = {garden, "tests/models/files/garden.xmi", "tests/models/files/shed.xmi"};
  ASSERT_EQ(convert(given).errors, "");
  for (const char* query :
       {"Plant.allInstances()->asSequence()->collect(p | Tuple{a = p.label, b = p.height, c = p.age, "
        "d = p.thirst, e = p.seeds, f = p.mark, g = p.light, h = p.months, i = p.notes, j = p.helps.label, "
        "k = p.helpedBy.label, l = p.use()})",
        "Stake.allInstances()->collect(s | Tuple{a = s.code, b = s.held.label})",
        "Garden.allInstances()->collect(g | Tuple{a = g.favourite.name, b = g.shed.stakes->size()})"}) {
    EXPECT_THAT(answer(given, query), HasSubstr("Tuple{a = "));
    EXPECT_EQ(answer({garden, out}, query), answer(given, query));
  }
  EXPECT_THAT(text(), AllOf(HasSubstr("<xmi:XMI "), HasSubstr(R"(xsi:type="g:Herb" xmi:id="mint")"),
                            HasSubstr(R"(mark="233")"), HasSubstr(R"(light="half shade")"),
                            HasSubstr("garden.ecore#//Herb\"/>"), HasSubstr("garden.ecore#//tools\"")));
  EXPECT_EQ(answer({garden, out}, "label", "//@beds.1"), "'north'");
}

TEST_F(XmiWriting, KeepsAPathThatOnlyOneOfTheMergedFilesHad) {
  convert({depot, boxes("a.xmi", "<d:Box/>"), boxes("b.xmi", "<d:Box><boxes label='x'/></d:Box>")});
  EXPECT_EQ(answer({depot, out}, "label", "//@boxes.0"), "'x'");
}

TEST_F(XmiWriting, TellsUnsetFromDefaultAndNull) {
  EXPECT_THAT(rewritten("<d:Box/><d:Box count='0'/><d:Box label=''/><d:Box><label xsi:nil='true'/></d:Box>"),
              HasSubstr("  <d:Box/>\n  <d:Box count=\"0\"/>\n  <d:Box label=\"\"/>\n"
                        "  <d:Box>\n    <label xsi:nil=\"true\"/>\n  </d:Box>\n"));
}

TEST_F(XmiWriting, KeepsNumbersExactly) {
  EXPECT_THAT(
      rewritten("<d:Box price='0.100000000000000000000000000010' weights='-0.0 NaN -Infinity 1E300 .1'>"
                "<weights xsi:nil='true'/></d:Box>"),
      AllOf(HasSubstr("price=\"0.100000000000000000000000000010\""), HasSubstr(">-0.0<"), HasSubstr(">NaN<"),
            HasSubstr(">-Infinity<"), HasSubstr(">1e+300<"), HasSubstr(">0.1<"),
            HasSubstr("<weights xsi:nil=\"true\"/>")));
}

TEST_F(XmiWriting, EscapesText) {
  const std::string awkward = R"(' a\t<b>&"c"\r\n]]> é😀 ')";
  convert({depot, script("!create b : Box\n!b.label := " + awkward + "\n!b.href := b.label\n")});
  EXPECT_EQ(answer({depot, out}, "label = " + awkward + " and href = label", "b"), "true");
  EXPECT_THAT(text(), HasSubstr("<href>")) << "EMF takes the attribute for a reference";
}

TEST_F(XmiWriting, GivesEachPackageItsOwnPrefix) {
  EXPECT_THAT(rewritten("<d:Box><boxes xsi:type='w:Crate'/><boxes xsi:type='m:Tin'/></d:Box>"),
              AllOf(HasSubstr("xsi:type=\"d_1:Crate\""), HasSubstr("xsi:type=\"xsi_1:Tin\"")));
}

TEST_F(XmiWriting, RefersByIdOnlyWhereEmfCanReadIt) {
  EXPECT_THAT(rewritten("<d:Box see='/1 /2 /3 /4 /5'/><d:Box xmi:id='a'/><d:Box code='b'/><d:Box code='b'/>"
                        "<d:Box xmi:id='c d'/><d:Box code='e:f'/>"),
              HasSubstr("see=\"a b /3 /4 /5\""));
}

TEST_F(XmiWriting, RefersToEcoreItselfWithTheType) {
  EXPECT_THAT(rewritten("<d:Box see='/0 http://www.eclipse.org/emf/2002/Ecore#//EInt'/>"),
              HasSubstr("<see xsi:type=\"d:Box\" href=\"#/\"/>\n  <see xsi:type=\"ecore:EDataType\" "
                        "href=\"http://www.eclipse.org/emf/2002/Ecore#//EInt\"/>"));
}

TEST_F(XmiWriting, LeavesATransientReferenceToItsOppositeIfThatKeepsItsOrder) {
  EXPECT_THAT(rewritten("<d:Box/><d:Box on='/0'/><d:Box on='/0'/>"), Not(HasSubstr("under")));
  EXPECT_THAT(rewritten("<d:Box under='/2 /1'/><d:Box/><d:Box/>"), HasSubstr("under=\"/2 /1\""));
}

TEST_F(XmiWriting, RenamesAnIdThatTwoFilesHave) {
  const ProgramResult result =
      convert({depot, boxes("a.xmi", "<d:Box xmi:id='x' label='1' code='k'/>"),
               boxes("b.xmi", "<d:Box xmi:id='x' label='2' code='k' see='x a.xmi#x'/>")});
  EXPECT_THAT(result.errors,
              AllOf(HasSubstr("so this object is written as 'x_2'"), HasSubstr("also has the ID 'k'")));
  EXPECT_EQ(answer({depot, out}, "see.oclAsType(Box).label", "x_2"), "Sequence{'2', '1'}");
}

TEST_F(XmiWriting, WarnsOfWhatTheReaderPassedOver) {
  const ProgramResult result =
      convert({depot, boxes("in.xmi", "<!-- a --><?b?>\n<d:Box xmi:uuid='c'><xmi:Extension/></d:Box>")});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.errors, AllOf(HasSubstr("in.xmi:2:1: warning: this file's comments"),
                                   HasSubstr("processing instructions"), HasSubstr("'xmi:uuid' attributes"),
                                   HasSubstr("'xmi:Extension' holds")));
}

TEST_F(XmiWriting, FollowsEdits) {
  convert({depot,
           boxes("in.xmi",
                 "<d:Box see='/0/@boxes.0 /0/@boxes.1'><boxes label='gone'/><boxes label='a'/>"
                 "<boxes label='b'/></d:Box><d:Box label='root'/>"),
           script("!destroy Box.allInstances()->any(label = 'gone')\n"
                  "!top := Box.allInstances()->any(label = 'none')\n"
                  "!top.boxes := Sequence{Box.allInstances()->any(label = 'root'), top.boxes->first()}\n"
                  "!create fresh : Tin\n")});
  EXPECT_THAT(text(), HasSubstr(R"(
  <d:Box see="/0/@boxes.1">
    <boxes label="root"/>
    <boxes label="a"/>
  </d:Box>
  <d:Box label="b"/>
  <xsi_1:Tin xmi:id="fresh"/>
)"));
}

TEST_F(XmiWriting, WritesAnEmptyFileForNoObjects) {
  EXPECT_THAT(rewritten(""), ::testing::ContainsRegex("\n<xmi:XMI [^>]*/>\n$"));
}

TEST_F(XmiWriting, RefusesValuesThatXmiCannotHold) {
  const auto setting = [&](const std::string& assignment) {
    return Files{depot, script("\n!create b : Box\n!b." + assignment + "\n")};
  };
  expect_refusal(setting(R"(label := 'a\x01')"),
                 "make.soil:2:1: error: cannot write 'b': Box::label holds the character U+0001");
  expect_refusal(setting("count := 2147483648"), "but its type is an integer of 32 bits");
  expect_refusal(setting("anything := Set{1}"), "a value that is no String");
  EXPECT_EQ(run_with({"convert", "-o", "-"}, setting("anything := 1")).out, "");
  expect_refusal({"examples/machine/machine.ecore", "examples/machine/endless.maude"}, "equations make");
}

TEST_F(XmiWriting, GrowsLinearlyWithDepth) {
  constexpr int depth = 50'000;
  std::string chain = "<d:Box>";
  for (int i = 0; i < depth; ++i)
    chain += "<boxes code='a:" + std::to_string(i) + "' see='#a:" + std::to_string(i) + "'>";
  for (int i = 0; i < depth; ++i) chain += "</boxes>";
  EXPECT_LT(rewritten(chain + "</d:Box>").size(), depth * 300);
  EXPECT_EQ(answer({depot, out}, "Box.allInstances()->select(b | b.see->includes(b))->size()"),
            std::to_string(depth));
}

TEST_F(XmiWriting, WritesAMetamodelThatIsGivenAlone) {
  ASSERT_EQ(convert({garden}, "copy.ecore").errors, "");
  EXPECT_THAT(text("copy.ecore"),
              AllOf(HasSubstr(R"(eType="#//tools/Shed")"), HasSubstr("<eGenericSuperTypes "),
                    Not(HasSubstr("eRawType")), Not(HasSubstr("eSuperTypes=\"#//tools/Holder")),
                    Not(HasSubstr("literal=\"sun\""))));
  EXPECT_EQ(answer({path("copy.ecore"), folder.write("p.xmi", "<g:Herb xmlns:g='urn:test:garden'/>")},
                   "use()", "/"),
            "'soup'");
  ASSERT_EQ(convert({garden}).errors, "");
  EXPECT_EQ(text(), text("copy.ecore"));
  expect_refusal({depot, boxes("in.xmi", "<d:Box/>")}, "an .ecore file holds packages", "boxes.ecore");
}

TEST_F(XmiWriting, LocatesTheMetamodelFromTheOutputsFolder) {
  std::filesystem::create_directories(path("a b"));
  std::filesystem::create_directories(path("c"));
  convert({folder.write("a b/#1.ecore", read_file(project_root() / depot)), boxes("in.xmi", "<d:Box/>")},
          "c/out.xmi");
  EXPECT_THAT(text("c/out.xmi"), HasSubstr("xsi:schemaLocation=\"urn:test:depot ../a%20b/%231.ecore\""));
}

}  // namespace
}  // namespace lazuli::testing
