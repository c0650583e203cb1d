// A loop's expressions are compiled once, and must still see the model as it is in each turn.
#include <absl/strings/str_cat.h>
#include <gtest/gtest.h>

#include "tests/models/answers.h"
#include "tests/support/files.h"

namespace lazuli::testing {
namespace {

constexpr const char* loops_model = R"(model Loops
class A attributes n : Integer  twice : Integer derive: 2 * n  rank : Integer init: A.allInstances()->size()
  operations total() : Integer = A.allInstances().n->sum()
             equals() : Integer = A.allInstances()->select(x | x.n = self.n)->size()
end
class B < A attributes tag : Integer end
class C < A attributes tag : String end
association Next between A[*] role before A[*] role after end
)";

std::string after(const std::string& script, const std::string& query, const RewriterOptions& options = {}) {
  const TemporaryFolder folder;
  const auto session = load_session(
      {.files = {folder.write("m.use", loops_model), folder.write("s.soil", script)}, .evaluation = options});
  return answer_of(*session, query);
}

TEST(ScriptLoops, SeeEveryChange) {
  const std::string script = R"(!create first : A
!first.n := 0
!log := Sequence{}->including(Sequence{0})->excluding(Sequence{0})
!for i in Sequence{1..4} do
  a := new A; a.n := i.mod(2); first.n := first.n + 1; insert (first, a) into Next;
  if i = 3 then destroy a end;
  log := log->append(Sequence{A.allInstances()->size(), first.twice, first.total(), first.equals(),
                              first.after->size(), A.allInstances().rank->max()})
end
)";
  for (const RewriterOptions& options :
       {RewriterOptions{}, RewriterOptions{.warm_up = 0}, RewriterOptions{.warm_up = 300},
        RewriterOptions{.evaluator = Evaluator::Interpreter, .collect_at_every_allocation = true}}) {
    EXPECT_EQ(after(script, "log", options),
              "Sequence{Sequence{2, 2, 2, 2, 1, 2}, Sequence{3, 4, 3, 1, 2, 3}, Sequence{3, 6, 4, 1, 2, 3}, "
              "Sequence{4, 8, 5, 1, 3, 4}}");
  }
}

TEST(ScriptLoops, CheckAnExpressionAgainWhenAVariableHasAnotherType) {
  const std::string script = R"(!create b : B
!create c : C
!b.tag := 1
!c.tag := 'x'
!for a in Sequence{b, c, b, c} do a.tag := a.tag + a.tag end
)";
  EXPECT_EQ(after(script, "Sequence{b.tag, c.tag}"), "Sequence{4, 'xxxx'}");
}

TEST(ScriptLoops, GiveEachExpressionTheWholeLimitOnRewrites) {
  const std::string script =
      "!sum := 0\n!for i in Sequence{1..50} do sum := sum + Sequence{1..i}->size() end\n";
  EXPECT_EQ(after(script, "sum", {.limits = {.max_rewrites = 2000}}), "1275");
}

TEST(ScriptLoops, MayHaveMoreExpressionsThanAreKept) {
  std::string script = "!sum := 0\n!for i in Sequence{1, 2} do sum := sum + i";
  for (int step = 1; step <= 260; ++step) absl::StrAppend(&script, "; sum := sum + ", step);
  EXPECT_EQ(after(script + " end\n", "sum"), "67863");
}

}  // namespace
}  // namespace lazuli::testing
