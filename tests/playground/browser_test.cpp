// The playground and the HTML trace, by clicks and keys.

#include "tests/playground/browser.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/program.h"
#include "tests/support/sanitizers.h"

namespace lazuli::testing {
namespace {

using ::testing::HasSubstr;

class InBrowser : public ::testing::Test {
 protected:
  void SetUp() override {
    if (is_sanitized) GTEST_SKIP() << "these test the pages, which no sanitizer sees";
    if (Browser::find_program().empty()) GTEST_SKIP() << "Chromium is not installed";
    if (!shared_browser) shared_browser = std::make_unique<Browser>();
    page = shared_browser.get();
  }
  static void TearDownTestSuite() { shared_browser.reset(); }

  void open_trace(const std::string& file, int width = 1280) {
    page->open("file://" + folder_.write("trace.html", run_program({"trace", "--format", "html", file}).out),
               width);
  }

  void open_playground(int example = 0, int width = 1280) {
    page->open("http://" + server_.host() + "/", width);
    page->evaluate("document.getElementById('examples').focus()");
    for (int count = 0; count < example; ++count) page->press("ArrowDown");
  }

  void replace_program(const std::string& text) {
    page->click("#editor");
    page->press("a", true);
    page->type(text);
  }

  void step(int count) {
    while (count-- > 0) page->press("ArrowRight");
  }

  Browser* page = nullptr;

 private:
  static inline std::unique_ptr<Browser> shared_browser;
  TemporaryFolder folder_;
  Server server_;
};

TEST_F(InBrowser, TracePageStepsBackAndForthOffline) {
  open_trace("examples/sieve.maude");
  EXPECT_EQ(page->text(".term .redex"), "primes");
  page->click(".forward");
  step(1);
  EXPECT_EQ(page->text(".position"), "step 3 of 373");
  EXPECT_EQ(page->text(".term .redex .suspended"), "from(3)");
  EXPECT_THAT(page->text(".details"), HasSubstr("Prime ↦ 2"));
  page->press("ArrowLeft");
  EXPECT_EQ(page->text(".graph .redex text"), "from");
  page->press("End");
  EXPECT_EQ(page->text(".term"), "2 3 5 7 11 13 17 19 23 29");
  page->click(".first");
  page->click(".nearby li:nth-child(4) button");
  EXPECT_EQ(page->text(".label"), "take-next");
  EXPECT_EQ(page->evaluate("performance.getEntriesByType('resource').length"), 0);
}

TEST_F(InBrowser, TracePageShowsWhichConditionAStepServes) {
  open_trace("tests/trace/conditions.maude");
  step(2);
  EXPECT_EQ(page->count(".within"), 2);
  EXPECT_EQ(page->text(".term"), "2 > 4");
  step(1);
  EXPECT_EQ(page->text(".term"), "euclid(2, 4)");
  EXPECT_EQ(page->text(".details .fails"), "fails: false is not true");
  page->evaluate("document.getElementById('reductions').focus()");
  page->press("ArrowDown");
  EXPECT_EQ(page->text(".term .redex"), "twice(3 * 5)");
}

TEST_F(InBrowser, UsersTextStaysText) {
  const auto check = [&] {
    EXPECT_THAT(
        page->text(".term"),
        HasSubstr(R"(<b>\N&lt;%$#^~λ("</script><script>document.title = 1</script><!-- \" {{dom.js}} "))"));
    EXPECT_EQ(page->text(".label"), "</script><img/src=x>");
    EXPECT_EQ(page->count("img"), 0);
    EXPECT_THAT(page->text("title"), HasSubstr("Lazuli"));
  };
  open_trace("tests/trace/awkward.maude");
  check();
  open_playground();
  replace_program(read_file(project_root() / "tests/trace/awkward.maude"));
  page->click("#run");
  check();
}

TEST_F(InBrowser, PlaygroundDrawsSharingAndComparesLazyWithStrict) {
  open_playground(1);
  EXPECT_EQ(page->text("#editor .strat"), "strat (0)");
  EXPECT_EQ(page->text(".lazy .count"), "12 rewrites");
  EXPECT_EQ(page->text(".strict .count"), "277 rewrites");
  step(3);
  EXPECT_EQ(page->text(".node.redex.shared text"), "fib");
  EXPECT_EQ(page->count(".edge.shared"), 3);
  EXPECT_THAT(page->text("#editor .applied"), HasSubstr("eq [fib] :"));
  page->click(".strict");
  EXPECT_EQ(page->text(".term .redex"), "fib(3)");
  EXPECT_EQ(page->text(".position"), "step 1 of 277");
}

TEST_F(InBrowser, PlaygroundMarksAMistakeAsItIsTypedAndRunsByKeys) {
  open_playground();
  replace_program("reduce in NAT : 1 +\n  gdc(4, 6) .");
  page->await("document.querySelector('.underlined')");
  EXPECT_EQ(page->text(".faulty .underlined"), "gdc");
  EXPECT_THAT(page->text("#problems"), HasSubstr("line 2: unknown operator 'gdc'"));
  page->click("#problems button");
  page->type("gcd");
  page->press("Enter", true);
  EXPECT_EQ(page->count(".underlined, #problems li"), 0);
  step(1);
  EXPECT_EQ(page->text(".term .redex"), "1 + 2");
  page->press("Escape");
  page->press("ArrowLeft");
  EXPECT_EQ(page->text(".position"), "step 2 of 2");
}

TEST_F(InBrowser, PlaygroundExplainsAStuckTermAndFollowsAQuery) {
  open_playground(4);
  EXPECT_THAT(page->text(".stuck"), HasSubstr("the strat (0) of first leaves from(7) unevaluated"));
  page->press("ArrowDown");
  EXPECT_THAT(page->text(".lazy"), HasSubstr("select: 3 calls"));
  EXPECT_THAT(page->text(".strict"), HasSubstr("select: 20 calls"));
  step(3);
  EXPECT_EQ(page->text(".stage .latest"), "body(1) = false");
  page->click("#pipeline");
  step(1);
  EXPECT_EQ(page->text(".origin mark"), "collect");
  EXPECT_THAT(page->text(".place"), HasSubstr("ocl-spec/iterators.maude:"));
}

TEST_F(InBrowser, BothPagesFitAPhone) {
  const auto check = [&] {
    for (int count = 0; count < 6; ++count) page->click(".forward");
    EXPECT_THAT(page->text(".position"), HasSubstr("step 7 of"));
    EXPECT_LE(page->evaluate("document.documentElement.scrollWidth"), 400);
  };
  open_trace("examples/sieve.maude", 400);
  check();
  open_playground(0, 400);
  check();
}

}  // namespace
}  // namespace lazuli::testing
