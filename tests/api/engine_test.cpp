#include "include/lazuli/engine.h"

#include <sys/resource.h>
#include <unistd.h>

#include <cmath>
#include <fstream>
#include <thread>

#include "tests/api/errors.h"
#include "tests/support/files.h"
#include "tests/support/sanitizers.h"

namespace lazuli::api {
namespace {

using enum Error::Kind;

constexpr std::string_view sample = R"(fmod SAMPLE is
  protecting CONVERSION .
  var N : Nat .
  ops spin deep twice count : Nat -> Nat .
  op host : Nat -> Nat [metadata "builtin host"] .
  eq spin(N) = spin(N + 1) .
  eq deep(N) = 1 + deep(N + 1) .
  eq twice(N) = host(host(N)) .
  eq count(0) = 0 .
  eq count(s N) = host(1) + count(N) .
  eq host(N) = 0 .
  ops hoard pair : Nat Nat -> Nat .
  eq hoard(N, Rest:Nat) = hoard(N + 1, pair(N, Rest:Nat)) .
endfm)";

Module open_sample(Options options = {}, Builtin host = {}) {
  Engine engine(std::move(options));
  if (host) engine.add_builtin("host", std::move(host));
  engine.load_text(sample);
  return engine.open("SAMPLE");
}

std::string normal_form(const Module& module, std::string_view text) {
  return module.reduce(module.parse(text)).to_string();
}

TEST(ApiEngine, WalksALazyStreamAndKeepsTermsAcrossCollections) {
  Engine engine;
  engine.load_file(testing::project_root() / "examples/sieve.maude");
  const Module sieve = engine.open("SIEVE");
  const Term first = sieve.reduce(sieve.parse("primes"));
  Term cell = first;
  for (int i = 1; i < 500; ++i) cell = sieve.reduce(cell.arguments()[1]);
  EXPECT_EQ(sieve.reduce(cell.arguments()[0]).as_integer(), 3571);
  EXPECT_EQ(first.operator_name(), "_::_");
  EXPECT_EQ(first.arguments()[0].as_integer(), 2);
}

TEST(ApiEngine, BuildsAndInspectsTerms) {
  const Module module = open_sample();
  const Term sum = module.apply("_+_", {module.integer(1), module.parse("N"), module.integer(2)});
  EXPECT_EQ(sum.arguments().size(), 3U);
  EXPECT_TRUE(sum == module.parse("2 + N + 1"));
  EXPECT_FALSE(sum == module.reduce(sum));
  EXPECT_EQ(module.reduce(sum).sort(), "NzNat");
  EXPECT_EQ(module.integer(INT64_MIN).as_integer(), INT64_MIN);
  EXPECT_EQ(module.floating(1.5).as_float(), 1.5);
  EXPECT_EQ(module.string("a\"b").to_string(), R"("a\"b")");
  EXPECT_EQ(module.reduce(module.parse(R"("a" + "b")")).as_string(), "ab");
  EXPECT_FALSE(module.reduce(module.parse("2 ^ 64")).as_integer());
  EXPECT_FALSE(sum.as_integer() || sum.as_float() || sum.as_string());
  EXPECT_EQ(module.integer(3).operator_name(), "");
}

TEST(ApiEngine, ShowsAnIteratedOperatorOneApplicationAtATime) {
  const Module module = open_sample();
  const Term two = module.parse("s s N");
  EXPECT_TRUE(module.apply(two.operator_name(), two.arguments()) == two);
  EXPECT_EQ(two.arguments().at(0).arguments().at(0).to_string(), "N");
}

TEST(ApiEngine, BuildsWithoutGrowing) {
  const Module module = open_sample({.max_memory = 8 << 20});
  const std::string text(10000, 'x');
  for (int i = 0; i < 5000; ++i) ASSERT_EQ(module.string(text).sort(), "String");
}

TEST(ApiEngine, RefusesTermsThatTheModuleLacks) {
  const Module nat = Engine().open("NAT");
  EXPECT_TRUE(throws(Input, "no sort for the integer -1", [&] { nat.integer(-1); }));
  EXPECT_TRUE(throws(Input, "no sort for strings", [&] { nat.string("a"); }));
  EXPECT_TRUE(throws(Input, "no sort for floats", [&] { nat.floating(1); }));
  EXPECT_TRUE(throws(Input, "NaN", [&] { open_sample().floating(std::nan("")); }));
  EXPECT_TRUE(throws(Input, "no operator 's_' for Bool", [&] { nat.apply("s_", {nat.apply("true")}); }));
  EXPECT_TRUE(throws(Input, "another Module", [&] { nat.reduce(open_sample().integer(1)); }));
  EXPECT_TRUE(throws(Input, "<term>:1:", [&] { nat.parse("1 + what"); }));
  EXPECT_TRUE(throws(Input, "expected a term", [&] { nat.parse(" "); }));
}

TEST(ApiEngine, ReportsThePlaceOfAFaultAndGoesOn) {
  Engine engine;
  try {
    engine.load_text("fmod GOOD is endfm\nfmod BAD is op a : -> Missing . endfm", "two.maude");
    ADD_FAILURE() << "nothing was thrown";
  } catch (const Error& error) {
    EXPECT_EQ(error.place().file, "two.maude");
    EXPECT_EQ(error.place().line, 2);
  }
  EXPECT_EQ(normal_form(engine.open("GOOD"), "not true"), "false");
  EXPECT_TRUE(throws(Input, "ABSENT", [&] { engine.open("ABSENT"); }));
  EXPECT_TRUE(throws(Input, "absent.maude", [&] { engine.load_file("absent.maude"); }));
  EXPECT_TRUE(throws(Input, "the prelude's", [&] {
    engine.add_builtin("integer.add", [](const Module&, const std::vector<Term>&) { return std::nullopt; });
  }));
}

TEST(ApiEngine, CallsABuiltinWhichMayDeclineOrThrow) {
  const Module module = open_sample({}, [](const Module& own, const std::vector<Term>& arguments) {
    const std::int64_t number = arguments[0].as_integer().value_or(0);
    if (number == 13) throw std::domain_error("unlucky");
    if (number == 14) own.reduce(arguments[0]);
    return number > 100 ? std::nullopt : std::optional(own.integer(2 * number));
  });
  EXPECT_EQ(normal_form(module, "twice(5)"), "20");
  EXPECT_EQ(normal_form(module, "twice(60)"), "0");
  EXPECT_THROW(normal_form(module, "twice(13)"), std::domain_error);
  EXPECT_TRUE(throws(Input, "may not reduce", [&] { normal_form(module, "twice(7)"); }));
  EXPECT_EQ(normal_form(module, "count(50000)"), "100000");
}

TEST(ApiEngine, StopsAtEachLimitAndGoesOn) {
  const std::tuple<Options, const char*, const char*> cases[] = {
      {{.max_rewrites = 1000}, "spin(0)", "max_rewrites"},
      {{.timeout_seconds = 0.25}, "spin(0)", "timeout_seconds"},
      {{.max_memory = 16 << 20}, "deep(0)", "max_memory"}};
  for (const auto& each : cases) {
    const Module module = open_sample(std::get<0>(each));
    const Term kept = module.parse("N + 1 + 2");
    EXPECT_TRUE(throws(Limit, std::get<2>(each), [&] { normal_form(module, std::get<1>(each)); }));
    EXPECT_TRUE(module.reduce(kept) == module.parse("N + 3"));
  }
}

// Leaves the process this much address space beyond what it has.
void leave_room(std::size_t bytes) {
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  rlimit limit{};
  getrlimit(RLIMIT_AS, &limit);
  limit.rlim_cur = pages * sysconf(_SC_PAGESIZE) + bytes;
  setrlimit(RLIMIT_AS, &limit);
}

TEST(ApiEngine, OutlivesArithmeticForWhichTheSystemHasNoRoom) {
  if (testing::is_sanitized) GTEST_SKIP() << "a sanitizer ends the process when memory runs out";
  const auto run = [] {
    const Module module = open_sample();
    const Term large = module.reduce(module.parse("(2 ^ 1000000) ^ 100"));
    const Term three = module.integer(3);
    const auto is_refused = [&](const char* name, const std::vector<Term>& arguments) -> bool {
      return throws(Limit, "memory", [&] { module.reduce(module.apply(name, arguments)); });
    };
    // Two collections move the number to where it stays.
    for (int round = 0; round < 2; ++round) normal_form(module, "(2 ^ 1000000) ^ 100 > 0");
    leave_room(8 << 20);
    const bool all_are_refused = is_refused("_+_", {large, three}) && is_refused("_*_", {large, three}) &&
                                 is_refused("s_", {large}) && is_refused("string", {large, three});
    _exit(all_are_refused && normal_form(module, "2 ^ 70") == "1180591620717411303424" ? 0 : 1);
  };
  EXPECT_EXIT(run(), ::testing::ExitedWithCode(0), "");
}

TEST(ApiEngine, RefusesAModuleWhoseCollectionRanOutOfMemory) {
  if (testing::is_sanitized) GTEST_SKIP() << "a sanitizer ends the process when memory runs out";
  const auto run = [] {
    const Module module = open_sample();
    const Term kept = module.integer(1);
    const Term growing = module.parse("hoard(0, 0)");
    leave_room(4 << 20);
    const bool is_lost = throws(Limit, "no more memory", [&] { module.reduce(growing); }) &&
                         throws(Limit, "open it again", [&] { kept.to_string(); }) &&
                         throws(Limit, "open it again", [&] { module.reduce(kept); });
    _exit(is_lost ? 0 : 1);
  };
  EXPECT_EXIT(run(), ::testing::ExitedWithCode(0), "");
}

TEST(ApiEngine, CancelsALongParse) {
  const Cancellation cancellation;
  const Module module = open_sample({.cancellation = cancellation});
  std::string sum = "1";
  for (int i = 0; i < 20000; ++i) sum += " + 1";
  cancellation.request();
  EXPECT_TRUE(throws(Cancelled, "interrupted", [&] { module.parse(sum); }));
}

TEST(ApiEngine, IsCancelledFromAnotherThreadUntilReset) {
  const Cancellation cancellation;
  std::jthread other;
  const Module module =
      open_sample({.cancellation = cancellation}, [&](const Module&, const std::vector<Term>&) {
        other = std::jthread([&] { cancellation.request(); });
        return std::nullopt;
      });
  EXPECT_TRUE(throws(Cancelled, "interrupted", [&] { normal_form(module, "spin(host(1))"); }));
  EXPECT_TRUE(throws(Cancelled, "interrupted", [&] { normal_form(module, "1 + 1"); }));
  cancellation.reset();
  EXPECT_EQ(normal_form(module, "1 + 1"), "2");
}

}  // namespace
}  // namespace lazuli::api
