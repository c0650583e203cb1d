#include <gtest/gtest.h>

#include "engine/source/read_source.h"

namespace lazuli {
namespace {

using namespace std::string_literals;

std::string decoded(const std::string& bytes) {
  Diagnostics diagnostics;
  const SourcePtr file = decode_source("f", bytes, diagnostics);
  return file ? std::string(file->text()) : diagnostics.take().at(0).message;
}

std::string rendered(const std::string& text, std::uint32_t begin, std::uint32_t end) {
  return render({Severity::Error, {std::make_shared<const SourceFile>("f", text), begin, end}, "bad"});
}

TEST(Source, DecodesWhatEditorsSave) {
  EXPECT_EQ(decoded("\xEF\xBB\xBFx\r\ny\rz"), "x\ny\nz");
  EXPECT_EQ(decoded("\xE9 é \x93x\x94"), "é é “x”");
  EXPECT_EQ(decoded("\xFF\xFEx\0\x3D\xD8\x00\xDE"s), "x😀");
  EXPECT_EQ(decoded("x\0y\0\r\0\n\0"s), "xy\n");
  EXPECT_EQ(decoded("\0x\0\xE9"s), "xé");
  EXPECT_EQ(decoded("binary\0\0data"s), "this is not a text file: it holds a zero byte");
}

TEST(Source, SaysWhyAFileCannotBeRead) {
  Diagnostics diagnostics;
  EXPECT_EQ(read_source("/", diagnostics), nullptr);
  EXPECT_TRUE(diagnostics.take().at(0).message.ends_with("Is a directory"));
}

TEST(Diagnostic, TheCaretStandsUnderItsPlace) {
  EXPECT_EQ(rendered("one\n\té two\x1B\n", 8, 11), "f:2:4: error: bad\n      é two␛\n        ^~~\n");
  EXPECT_EQ(rendered("one\n", 4, 4), "f:2:1: error: bad\n  \n  ^\n");
}

TEST(Diagnostic, ShowsOnlyPartOfALongLine) {
  const std::string text = rendered(std::string(1'000'000, 'x'), 500'000, 900'000);
  EXPECT_TRUE(text.starts_with("f:1:500001: error: bad\n  ...x"));
  EXPECT_LT(text.size(), 400);
}

TEST(Diagnostic, NearestName) {
  EXPECT_EQ(nearest_name("lenght", {"left", "length"}), "length");
  EXPECT_EQ(nearest_name("nat", {"Rat", "not", "Nat"}), "Nat");
  EXPECT_EQ(nearest_name("x", {"y"}), "");
}

}  // namespace
}  // namespace lazuli
