#include "include/lazuli/model.h"

#include <thread>

#include "tests/api/errors.h"
#include "tests/support/files.h"

namespace lazuli::api {
namespace {

using enum Error::Kind;

static_assert(std::ranges::input_range<Walk>);

std::string example(const std::string& name) { return testing::project_root() / "examples" / name; }

TEST(ApiModel, GivesValuesOfEveryKind) {
  const Model model;
  EXPECT_EQ(model.evaluate("6 * 7").as_integer(), 42);
  EXPECT_EQ(model.evaluate("7 / 2").as_real(), 3.5);
  EXPECT_EQ(model.evaluate("1 < 2").as_boolean(), true);
  EXPECT_EQ(model.evaluate("'a' + '1.5'").as_string(), "a1.5");
  EXPECT_EQ(model.evaluate("null").kind(), Value::Kind::Null);
  EXPECT_FALSE(model.evaluate("99999999999999999999").as_integer());
  const std::string text = "Tuple{a = Sequence{Set{1}, Set{}}, b = Map{'k' with 1.0e21}}";
  const Value tuple = model.evaluate(text);
  EXPECT_EQ(tuple.to_string(), text);
  EXPECT_EQ(tuple.part("a")->items().at(1).kind(), Value::Kind::Set);
  EXPECT_EQ(tuple.part("b")->items().at(0).items().at(1).as_real(), 1e21);
  EXPECT_EQ(tuple.part("c"), nullptr);
}

TEST(ApiModel, QueriesObjects) {
  const Model firm({example("company/company.use"), example("company/staff.soil")});
  const Value head = firm.evaluate("self.head", "research");
  EXPECT_EQ(head.kind(), Value::Kind::Object);
  EXPECT_EQ(firm.evaluate("age", head.to_string()).as_integer(), 51);
  EXPECT_EQ(firm.evaluate("chief.grade").kind(), Value::Kind::EnumLiteral);
  EXPECT_TRUE(throws(Input, "no object 'nobody'", [&] { firm.evaluate("1", "nobody"); }));
}

TEST(ApiModel, ReportsFaultsAndWarnings) {
  const Model model;
  EXPECT_TRUE(throws(Input, "<expression>:1:", [&] { model.evaluate("1 +"); }));
  EXPECT_TRUE(throws(Invalid, "division by zero", [&] { model.evaluate("Sequence{1, 1 / 0}"); }));
  EXPECT_TRUE(throws(Limit, "infinite", [&] { model.evaluate("Sequence{1..*}"); }));
  EXPECT_TRUE(throws(Input, "not a collection", [&] { model.walk("1"); }));
  EXPECT_TRUE(throws(Invalid, "division by zero", [&] { model.walk("1 / 0"); }));
  EXPECT_TRUE(throws(Input, "absent.use", [&] { Model({"absent.use"}); }));

  const testing::TemporaryFolder folder;
  std::string warnings;
  const Model firm({example("company/company.use"),
                    folder.write("cut.soil", "!create e : Employee\n!openter e raise(0)\n")},
                   {.on_warning = [&](const std::string& message) { warnings += message; }});
  EXPECT_NE(warnings.find("positive"), std::string::npos) << warnings;
}

constexpr const char* host_module = R"(fmod HOST is including OCL .  var Name : String .  var N : Int .
  op setting : Value -> Value [metadata "ocl String[1].setting() : String"] .
  eq setting(text(Name, N)) = str(lookUp(Name)) .
  op lookUp : String -> String [metadata "builtin look-up"] .
  op halved : Value -> Value [metadata "ocl Integer[1].halved() : Integer"] .
  eq halved(N) = half(N) .
  op half : Int -> Value [metadata "builtin half"] .
  eq half(N) = fail("it is odd") .
endfm)";

TEST(ApiModel, CallsTheProgramsBuiltins) {
  const testing::TemporaryFolder folder;
  const std::map<std::string, std::string> settings = {{"user", "Zoë"}};
  std::vector<Term> kept;
  const Builtin look_up = [&](const Module& module, const std::vector<Term>& arguments) {
    kept = arguments;
    return module.string(settings.at(arguments[0].as_string().value_or("")));
  };
  const Builtin half = [](const Module& module, const std::vector<Term>& arguments) -> std::optional<Term> {
    const std::int64_t number = arguments[0].as_integer().value_or(1);
    if (number == 0) return module.parse(arguments[0].to_string());
    return number % 2 == 0 ? std::optional(module.integer(number / 2)) : std::nullopt;
  };
  const Model model({folder.write("host.maude", host_module), example("company/company.use"),
                     folder.write("one.soil", "!create e : Employee\n!set e.age := 84.halved()\n")},
                    {}, {{"look-up", look_up}, {"half", half}});
  EXPECT_EQ(model.evaluate("'user'.setting().size()").as_integer(), 3);
  EXPECT_EQ(model.evaluate("e.age").as_integer(), 42);
  EXPECT_EQ(model.evaluate("Sequence{0..50000}->collect(n | (2 * n).halved())->sum()").as_integer(),
            1250025000);
  EXPECT_TRUE(throws(Invalid, "it is odd", [&] { model.evaluate("3.halved()"); }));
  EXPECT_THROW(model.evaluate("'other'.setting()"), std::out_of_range);
  EXPECT_TRUE(throws(Input, "only until it returns", [&] { kept.at(0).as_string(); }));
  for (const char* name : {"integer.add", "ocl.hash", "model.extent"})
    EXPECT_TRUE(throws(Input, "another name", [&] { Model({}, {}, {{name, half}}); }));
}

TEST(ApiModel, WalksOnlyAsFarAsItIsAsked) {
  // There is no third element, and the search for one never ends.
  Walk::Iterator at = Model({}, {.max_rewrites = 10000}).walk("Sequence{1..*}->select(n | n < 3)").begin();
  EXPECT_EQ(at->as_integer(), 1);
  EXPECT_EQ((++at)->as_integer(), 2);
  ++at;
  EXPECT_TRUE(throws(Limit, "max_rewrites", [&] { *at; }));
  EXPECT_TRUE(throws(Limit, "max_rewrites", [&] { ++at; }));
}

TEST(ApiModel, WalksToTheEndInConstantMemoryWithLimitsForEachElement) {
  const Model model({}, {.max_rewrites = 1000, .max_memory = 8 << 20});
  std::int64_t sum = 0;
  for (const Value& each : model.walk("Sequence{1..300000}->collect(n | 2 * n)"))
    sum += each.as_integer().value_or(0);
  EXPECT_EQ(sum, std::int64_t{300000} * 300001);
  EXPECT_TRUE(throws(Limit, "max_memory",
                     [] { Model({}, {.max_memory = 8 << 20}).evaluate("Sequence{1..300000}"); }));
}

TEST(ApiModel, ThrowsAtAnInvalidElement) {
  Walk::Iterator at = Model().walk("Sequence{1, 0}->collect(n | 1 / n)").begin();
  EXPECT_EQ(at->as_real(), 1.0);
  EXPECT_TRUE(throws(Invalid, "division by zero", [&] { *++at; }));
}

TEST(ApiModel, IsCancelledFromAnotherThread) {
  const Cancellation cancellation;
  const Model model({}, {.cancellation = cancellation});
  const Walk walk = model.walk("Sequence{1..*}->select(n | n < 0)");
  std::thread other([&] { cancellation.request(); });
  EXPECT_TRUE(throws(Cancelled, "interrupted", [&] { *walk.begin(); }));
  other.join();
  cancellation.reset();
  EXPECT_EQ(model.evaluate("1 + 1").as_integer(), 2);
}

}  // namespace
}  // namespace lazuli::api
