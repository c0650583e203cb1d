// A tour of Lazuli's C++ interface. Its argument is the folder of Lazuli's examples.

#include <lazuli/engine.h>
#include <lazuli/model.h>

#include <bit>
#include <iostream>
#include <thread>

using namespace lazuli::api;

namespace {

void walk_the_sieve(const std::string& examples) {
  Engine engine;
  engine.load_file(examples + "/sieve.maude");
  const Module sieve = engine.open("SIEVE");
  const Term primes = sieve.reduce(sieve.parse("take(5, primes)"));
  std::cout << primes.sort() << ": " << primes.to_string() << '\n';

  // A cell's arguments are lazy, and stay as they are until they are reduced.
  const Term cell = sieve.reduce(sieve.apply("from", {sieve.integer(7)}));
  const Term tail = cell.arguments()[1];
  std::cout << tail.to_string() << " is " << sieve.reduce(tail).to_string() << '\n';
}

void add_an_operator() {
  Engine engine;
  engine.add_builtin("ones",
                     [](const Module& module, const std::vector<Term>& arguments) -> std::optional<Term> {
                       const std::optional<std::int64_t> number = arguments[0].as_integer();
                       if (!number) return std::nullopt;
                       return module.integer(std::popcount(static_cast<std::uint64_t>(*number)));
                     });
  engine.load_text(R"(fmod BITS is protecting NAT . op ones : Nat -> Nat [metadata "builtin ones"] . endfm)");
  const Module bits = engine.open("BITS");
  std::cout << "ones: " << bits.reduce(bits.parse("ones(2 ^ 10 + 3)")).to_string() << '\n';
}

void query_a_model(const std::string& examples) {
  const Model firm({examples + "/company/company.use", examples + "/company/staff.soil"});
  std::cout << "payroll: " << firm.evaluate("staff.salary->sum()", "research").to_string() << '\n';
  for (const Value& square : firm.walk("Sequence{1..*}->collect(n | n * n)")) {
    if (square.as_integer() > 10) break;
    std::cout << "square: " << square.to_string() << '\n';
  }
}

void stop_an_endless_query() {
  const Cancellation cancellation;
  const Model model({}, {.timeout_seconds = 60, .cancellation = cancellation});
  const std::jthread other([cancellation] {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    cancellation.request();
  });
  try {
    model.evaluate("Sequence{1..*}->exists(n | n < 0)");
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::Cancelled) throw;
    std::cout << "cancelled\n";
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: embedding EXAMPLES-FOLDER\n";
    return 2;
  }
  try {
    walk_the_sieve(argv[1]);
    add_an_operator();
    query_a_model(argv[1]);
    stop_an_endless_query();
  } catch (const Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
