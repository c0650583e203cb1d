#include <csignal>

#include "engine/source/output_file.h"
#include "include/lazuli/model.h"
#include "tests/api/errors.h"
#include "tests/writing/conversion.h"

namespace lazuli::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;

class WrittenFile : public Conversion {
 protected:
  // Runs in the folder, where `convert` stands for the command with a small model.
  ProgramResult shell(const std::string& commands) const {
    return run_shell("root=$PWD; cd '" + folder.path().string() +
                     "'; convert() { lazuli convert -m \"$root/" + garden + "\" \"$@\"; }; " + commands);
  }
};

TEST_F(WrittenFile, IsCheckedBeforeAnythingIsRead) {
  fs::create_directory(path("folder"));
  fs::create_symlink("loop", path("loop"));
  expect_refusal({"missing.ecore"}, "there is no folder", "missing/out.xmi");
  expect_refusal({"missing.ecore"}, "it is a folder", "folder");
  expect_refusal({"missing.ecore"}, "symbolic links", "loop");
  expect_refusal({"missing.ecore"}, "which no .use file holds", "model.use");
  fs::create_directory(path("out.ecore"));
  expect_refusal({"missing.use"}, "out.ecore': it is a folder");
}

TEST_F(WrittenFile, IsNeverAnInput) {
  const std::string classes = folder.write("classes.use", "model Classes class A end");
  const std::string model = folder.write("model.use", "import * from \"classes.use\" model Main");
  const std::string inner = folder.write("inner.txt", "!create a : A\n");
  const std::string outer = folder.write("outer.soil", "open inner.txt\n");
  const std::string ecore = folder.write("garden.ecore", read_file(project_root() / garden));
  const std::string rules = folder.write("rules.ocl", "import 'garden.ecore'\n");
  fs::create_symlink(classes, path("soft.xmi"));
  fs::create_hard_link(outer, path("hard.xmi"));
  expect_refusal({ecore}, "it is the input", "garden.ecore");
  expect_refusal({model}, "it is the input", "soft.xmi");
  expect_refusal({model, outer}, "it is the input", "hard.xmi");
  expect_refusal({model, outer}, "it is the input", "inner.txt");
  expect_refusal({rules}, "it is the input", "garden.ecore");
  expect_refusal({model, ecore}, "the classes would go there", "garden.xmi");
  expect_refusal({model, rules}, "the classes would go there", "garden.xmi");
  EXPECT_THAT(shell("lazuli convert -m garden.ecore -o - >>garden.ecore").errors,
              HasSubstr("it is the input"));
  EXPECT_EQ(read_file(ecore), read_file(project_root() / garden));
  EXPECT_EQ(read_file(inner), "!create a : A\n");
}

TEST_F(WrittenFile, ReplacesOnlyItsOwnClassesBesideIt) {
  const std::string convert_twice = "for turn in 1 2; do lazuli convert -m a.use -o out.xmi || exit; done";
  folder.write("a.use", "model A class B end");
  EXPECT_EQ(shell(convert_twice).status, 0);
  const std::string own = folder.write("out.ecore", read_file(project_root() / garden));
  EXPECT_THAT(shell(convert_twice).errors, HasSubstr("was not made from a USE model"));
  EXPECT_EQ(read_file(own), read_file(project_root() / garden));
}

TEST_F(WrittenFile, IsTheSameWhetherOrNotItsInputsFollowM) {
  const ProgramResult plain = shell("lazuli convert \"$root/" + garden + "\" -o -");
  EXPECT_THAT(plain.out, HasSubstr("<?xml"));
  EXPECT_EQ(plain.out, shell("convert -o -").out);
  EXPECT_THAT(shell("lazuli convert -o out.xmi").errors, HasSubstr("FILE is required"));
}

TEST_F(WrittenFile, KeepsPermissionsAndSymbolicLinks) {
  EXPECT_EQ(
      shell("echo old >real; chmod 604 real; ln -s real link; convert -o link; umask 027; convert -o new;"
            "stat -c '%n %a %F' real link new; cmp real new")
          .out,
      "real 604 regular file\nlink 777 symbolic link\nnew 640 regular file\n");
}

TEST_F(WrittenFile, IsWrittenToWhereItIsNoFile) {
  const ProgramResult result = shell(
      "convert -o plain; convert -o - | cmp - plain; mkfifo pipe; convert -o pipe & cmp pipe plain; wait;"
      "echo first >log; convert -o /dev/stdout >>log; head -n 1 log; tail -n +2 log | cmp - plain;"
      "convert -o /dev/null; stat -c %F pipe /dev/null");
  EXPECT_EQ(result.errors + result.out, "first\nfifo\ncharacter special file\n");
}

TEST_F(WrittenFile, StaysAsItWasWhenTheDiskIsFull) {
  folder.write("out.xmi", "old");
  const ProgramResult result = shell("ulimit -f 1; convert -o out.xmi");
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.errors, HasSubstr("cannot write 'out.xmi': File too large"));
  EXPECT_EQ(text(), "old");
  EXPECT_EQ(listing(), Files{"out.xmi"});
  EXPECT_THAT(shell("convert -o /dev/full").errors, HasSubstr("No space left on device"));
}

TEST_F(WrittenFile, LeavesNothingBehindAfterCtrlC) {
  folder.write("out.xmi", "old");
  const auto interrupted = [&] {
    std::signal(SIGINT, SIG_DFL);
    try {
      OutputFile file{OutputPath(out)};
      file.write("new");
      std::raise(SIGINT);
      file.commit();
    } catch (const OutputError&) {
    }
  };
  EXPECT_EXIT(interrupted(), ::testing::KilledBySignal(SIGINT), "");
  EXPECT_EQ(text(), "old");
  EXPECT_EQ(listing(), Files{"out.xmi"});
}

TEST_F(WrittenFile, CanBeSavedByAnEmbeddingProgram) {
  const std::string script = folder.write("make.soil", "!create ada : Employee\n!ada.age := 36\n");
  const api::Model model({project_root() / "examples/company/company.use", script});
  model.save(out);
  EXPECT_EQ(api::Model({out, path("out.ecore")}).evaluate("age", "ada").as_integer(), 36);
  fs::create_symlink(script, path("link.xmi"));
  EXPECT_TRUE(api::throws(api::Error::Kind::Input, "it is the input", [&] { model.save(path("link.xmi")); }));
  EXPECT_TRUE(api::throws(api::Error::Kind::Limit, "No space left", [&] { model.save("/dev/full"); }));
}

}  // namespace
}  // namespace lazuli::testing
