// Random patterns on a model that keeps changing, against the same question in plain OCL on the final model.
#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <gtest/gtest.h>

#include "tests/models/answers.h"
#include "tests/mola/harness.h"
#include "tests/support/dice.h"

namespace lazuli::testing {
namespace {

using absl::StrCat;

struct Association {
  std::string from;
  std::string role;
  std::string to;
};

const std::vector<Association> associations = {
    {"Shelf", "items", "Item"}, {"Item", "shelf", "Shelf"},   {"Shelf", "boxes", "Shelf"},
    {"Item", "tags", "Tag"},    {"Tag", "items", "Item"},     {"Item", "related", "Item"},
    {"Item", "next", "Item"},   {"Item", "previous", "Item"}, {"Item", "neighbours", "Item"}};

struct Question {
  std::string first;  // The loop variable, with its class.
  std::string parts;
  std::string ocl;
};

class Generator {
 public:
  explicit Generator(int seed) : dice_(seed) {}

  Question question() {
    Question made;
    const int count = 1 + dice_.below(4);
    std::string closing;
    for (int index = 0; index < count; ++index) {
      const bool is_absent = index > 0 && index == count - 1 && dice_.one_in(2);
      const std::string name = StrCat("e", index);
      classes_.push_back(dice_.pick({"Item", "Item", "Item", "Shelf", "Tag"}));
      const std::string type =
          classes_.back() == "Item" ? dice_.pick({"Item", "Book", "Toy"}) : classes_.back();
      const std::string constraint = constraint_of(index);
      const std::string element = StrCat(name, " : ", type, " where ", constraint);
      (index == 0 ? made.first : made.parts) +=
          (is_absent ? "not " : "") + element + (index == 0 ? "" : "\n");
      absl::StrAppend(&made.ocl, index == 0 ? "" : " and ", is_absent ? "not " : "", type,
                      ".allInstances()->", index == 0 ? "select(" : "exists(", name, " | ", constraint);
      closing += ")";
      for (int tries = 0; tries < 6; ++tries) add_link(made, index, !is_absent);
    }
    made.ocl += closing;
    return made;
  }

  std::string change() {
    const auto some_item = [&](const char* name) {
      return StrCat(name, " : Item where price >= ", dice_.below(5), "; ");
    };
    const std::string pair = some_item("a") + some_item("b");
    const std::string name = StrCat("\"n", ++made_, "\"");
    const std::string shelf = StrCat("s : Shelf where name <> \"", dice_.pick({"top", "low"}), "\"; ");
    const std::string tag = StrCat("t : Tag where name = \"", dice_.pick({"sale", "gift", "new"}), "\"; ");
    const std::string parts = dice_.pick({
        StrCat(some_item("a"), "a.price := ", dice_.below(5)),
        StrCat(some_item("a"), "a.weight := ", dice_.pick({"NULL", "0", "1"})),
        StrCat(shelf, "create toy : Toy, name := ", name, ", price := ", dice_.below(5),
               "; create s.items -> toy"),
        StrCat(shelf, "create box : Shelf, name := ", name, "; create s.boxes -> box"),
        StrCat("delete a : Item where price = ", dice_.below(5)),
        pair + "not a.related -> b; create a.related -> b",
        pair + "delete a.related -> b",
        pair + "not a.next -> b; create b.previous -> a",
        tag + some_item("a") + "not a.tags -> t; create t.items -> a",
        tag + some_item("a") + "delete a.tags -> t",
        shelf + some_item("a") + "not s.items -> a; create a.shelf -> s",
    });
    return "rule { " + parts + " } else {}\n";
  }

  int below(int bound) { return dice_.below(bound); }

 private:
  std::string constraint_of(int index) {
    const int other = dice_.below(index + 1);
    const std::string own = StrCat("e", index);
    if (other < index && classes_[other] == classes_[index] && dice_.one_in(3))
      return StrCat(own, dice_.pick({" = ", " <> "}), "e", other);
    if (classes_[index] != "Item" || dice_.one_in(3)) return "true";
    const std::string limit =
        other < index && classes_[other] == "Item" ? StrCat("e", other, ".price") : StrCat(dice_.below(5));
    const std::string weight =
        other < index && classes_[other] == "Item" ? StrCat("e", other, ".weight") : "1";
    const std::string also = dice_.one_in(5) ? StrCat(" and ", weight, " = ", own, ".weight") : "";
    return StrCat(own, ".price", dice_.pick({" = ", " = ", " <= ", " >= ", " <> "}), limit, also);
  }

  void add_link(Question& question, int index, bool may_be_absent) {
    const Association& association = associations[dice_.below(static_cast<int>(associations.size()))];
    int from = dice_.below(std::max(index, 1));
    int to = index;
    if (dice_.one_in(2)) std::swap(from, to);
    if (classes_[from] != association.from || classes_[to] != association.to ||
        (index == 0 && !dice_.one_in(9)))
      return;
    const std::string negation = may_be_absent && dice_.one_in(4) ? "not " : "";
    absl::StrAppend(&question.parts, negation, "e", from, ".", association.role, " -> e", to,
                    dice_.one_in(5) ? " [c]\n" : "\n");
    absl::StrAppend(&question.ocl, " and ", negation, "e", from, ".", association.role, "->includes(e", to,
                    ")");
  }

  Dice dice_;
  std::vector<std::string> classes_;
  int made_ = 0;
};

// `Ask` marks the instances that match, often enough for its search to get an index.
constexpr const char* program_outline = R"(
main {
  foreach item : Item, price := price.mod(5)
  CHANGES
  call Ask()
}
diagram Ask() {
  var @turn : Integer := 0
  while @turn < 18 do {
    rule { shop : Shop, log := " " }
    LOOP
    @turn := @turn + 1
  }
})";

TEST(MolaPatterns, FindWhatPlainOclFinds) {
  int with_matches = 0;
  const int seeds = seed_count(60);
  for (int seed = 0; seed < seeds; ++seed) {
    Generator generator(seed);
    const Question question = generator.question();
    std::string changes;
    for (int i = 0; i < 12; ++i) changes += (i >= 9 || i == 0 ? "call Ask()\n" : "") + generator.change();
    const std::string mark = question.parts + "@shop.log := log + e0.name + \" \" }";
    const std::string unmarked = " and indexOf(\" \" + name + \" \", @shop.log) = 0; ";
    const std::vector<std::string> loops = {"foreach " + question.first + " { " + mark,
                                            "foreach not fixed " + question.first + " { " + mark,
                                            "while { " + question.first + unmarked + mark};
    const std::string program =
        absl::StrReplaceAll(program_outline, {{"CHANGES", changes}, {"LOOP", loops[generator.below(3)]}});
    SCOPED_TRACE(StrCat("seed ", seed, "\n", program));

    const bool is_stressed = seed % 4 == 0;
    const Transformed result =
        transform(program, {"shop.ecore", "shop.xmi"},
                  {.warm_up = is_stressed ? 0 : 1'000'000, .collect_at_every_allocation = is_stressed});
    ASSERT_TRUE(result.counts) << render(result.diagnostics.at(0));
    const std::string found = answer_of(
        *result.session, "Shop.allInstances()->any(true).log.split(' ')->excluding('')->sortedBy(n | n)");
    EXPECT_EQ(found, answer_of(*result.session, question.ocl + ".name->sortedBy(n | n)"));
    with_matches += found == "Sequence{}" ? 0 : 1;
  }
  EXPECT_GT(with_matches, seeds / 4);
}

}  // namespace
}  // namespace lazuli::testing
