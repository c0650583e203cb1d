#include <numeric>

#include "engine/builtins/builtin_groups.h"
#include "engine/store/integers.h"
#include "engine/store/long_arithmetic.h"

namespace lazuli {
namespace {

using Small = std::int64_t;
using BigFunction = void (*)(mpz_ptr, mpz_srcptr, mpz_srcptr);
using SmallFunction = std::optional<Small> (*)(Small, Small);  // Nothing when the result may not fit.

// What a call of GMP will take. Nothing is asked of one that is linear and hardly grows.
struct Cost {
  std::size_t result_bits = 0;
  std::size_t effort = 0;
};

// An operation on two integers. Small ones have 63 bits, so their sum and difference cannot overflow.
struct Operation {
  const char* name;
  SmallFunction small;
  BigFunction big;
  bool (*is_defined)(Term, Term) = nullptr;
  Cost (*cost)(mpz_srcptr, mpz_srcptr) = nullptr;
};

mpz_srcptr raw(const BigInteger& value) { return value.backend().data(); }
std::size_t bits_of(mpz_srcptr value) { return mpz_sizeinbase(value, 2); }

// A count of bits or factors; any that is too large stands for all such.
std::size_t clamped(mpz_srcptr natural) {
  return mpz_cmp_ui(natural, 2 * max_integer_bits) > 0 ? 2 * max_integer_bits : mpz_get_ui(natural);
}

std::optional<Small> small_product(Small left, Small right) {
  Small product = 0;
  return __builtin_mul_overflow(left, right, &product) ? std::nullopt : std::optional(product);
}

std::optional<Small> small_power(Small base, Small exponent) {
  std::optional<Small> power = 1;
  if (exponent >= 64) return std::nullopt;
  while (power && exponent-- > 0) power = small_product(*power, base);
  return power;
}

std::optional<Small> small_lcm(Small left, Small right) {
  return left == 0 ? 0 : small_product(std::abs(left) / std::gcd(left, right), std::abs(right));
}

std::optional<Small> small_shift_left(Small value, Small count) {
  return count < 62 ? small_product(value, Small{1} << count) : std::nullopt;
}

// With one short operand, multiplying and dividing are linear.
std::size_t product_effort(mpz_srcptr left, mpz_srcptr right) {
  return std::min(bits_of(left) + bits_of(right), 256 * std::min(bits_of(left), bits_of(right)));
}

Cost product_cost(mpz_srcptr left, mpz_srcptr right) {
  return {bits_of(left) + bits_of(right) - 1, product_effort(left, right)};
}

Cost division_cost(mpz_srcptr left, mpz_srcptr right) { return {0, 2 * product_effort(left, right)}; }
Cost gcd_cost(mpz_srcptr left, mpz_srcptr right) { return {0, gcd_effort * product_effort(left, right)}; }

Cost power_cost(mpz_srcptr base, mpz_srcptr exponent) {
  if (mpz_cmpabs_ui(base, 1) <= 0) return {};
  long scale = 0;
  const double fraction = std::abs(mpz_get_d_2exp(&scale, base));
  const auto bits = static_cast<std::size_t>((static_cast<double>(scale) + std::log2(fraction)) *
                                             static_cast<double>(clamped(exponent)));
  return {bits, bits};
}

Cost shift_cost(mpz_srcptr value, mpz_srcptr count) {
  return {mpz_sgn(value) == 0 ? 0 : bits_of(value) + clamped(count), 0};
}

void big_power(mpz_ptr result, mpz_srcptr base, mpz_srcptr exponent) {
  std::size_t count = clamped(exponent);
  if (mpz_cmpabs_ui(base, 1) <= 0 && count > 2) count = mpz_odd_p(exponent) != 0 ? 1 : 2;
  mpz_pow_ui(result, base, count);
}

void big_shift_left(mpz_ptr result, mpz_srcptr value, mpz_srcptr count) {
  mpz_mul_2exp(result, value, clamped(count));
}

void big_shift_right(mpz_ptr result, mpz_srcptr value, mpz_srcptr count) {
  mpz_fdiv_q_2exp(result, value, clamped(count));
}

void big_distance(mpz_ptr result, mpz_srcptr left, mpz_srcptr right) {
  mpz_sub(result, left, right);
  mpz_abs(result, result);
}

bool has_divisor(Term /*left*/, Term right) { return sign_of(right) != 0; }
bool has_count(Term /*left*/, Term right) { return sign_of(right) >= 0; }

// As in Maude, a power or shift by more than a million stays as it is written, unless it cannot grow.
bool is_modest(Term count) { return compare_magnitudes(count, Term::small(1'000'000)) <= 0; }
bool has_power(Term base, Term count) {
  return has_count(base, count) && (is_modest(count) || compare_magnitudes(base, Term::small(1)) <= 0);
}
bool has_shift(Term value, Term count) {
  return has_count(value, count) && (is_modest(count) || sign_of(value) == 0);
}

bool are_natural(Term left, Term right) { return sign_of(left) >= 0 && sign_of(right) >= 0; }

template <typename Function>
std::optional<Small> always(Small left, Small right) {
  return Function()(left, right);
}

const std::array<Operation, 14> operations{{
    {"integer.add", always<std::plus<>>, mpz_add},
    {"integer.subtract", always<std::minus<>>, mpz_sub},
    {"integer.multiply", small_product, mpz_mul, nullptr, product_cost},
    {"integer.quo", always<std::divides<>>, mpz_tdiv_q, has_divisor, division_cost},
    {"integer.rem", always<std::modulus<>>, mpz_tdiv_r, has_divisor, division_cost},
    {"integer.sd", [](Small left, Small right) { return std::optional(std::abs(left - right)); },
     big_distance, are_natural},
    {"integer.power", small_power, big_power, has_power, power_cost},
    {"integer.gcd", [](Small left, Small right) { return std::optional(std::gcd(left, right)); }, mpz_gcd,
     nullptr, gcd_cost},
    {"integer.lcm", small_lcm, mpz_lcm, nullptr, gcd_cost},
    {"integer.and", always<std::bit_and<>>, mpz_and},
    {"integer.or", always<std::bit_or<>>, mpz_ior},
    {"integer.xor", always<std::bit_xor<>>, mpz_xor},
    {"integer.shift-left", small_shift_left, big_shift_left, has_shift, shift_cost},
    {"integer.shift-right",
     [](Small value, Small count) { return std::optional(value >> std::min<Small>(count, 63)); },
     big_shift_right, has_count},
}};

BigInteger calculate(Store& store, BigFunction function, Cost cost, const BigInteger& left,
                     const BigInteger& right) {
  check_integer_bits(store.watchdog(), cost.result_bits);
  check_room_for_integer(cost.result_bits);
  return compute_stoppably(store.watchdog(), cost.effort,
                           [&](mpz_ptr result) { function(result, raw(left), raw(right)); });
}

Term compute(Store& store, const Operation& operation, Term left, Term right) {
  if (operation.is_defined != nullptr && !operation.is_defined(left, right)) return {};
  if (left.is_small() && right.is_small()) {
    if (const auto result = operation.small(left.small_value(), right.small_value()))
      return store.integer(*result);
  }
  const BigInteger one = big_integer_of(left);
  const BigInteger other = big_integer_of(right);
  const Cost cost = operation.cost == nullptr ? Cost() : operation.cost(raw(one), raw(other));
  return make_integer(store, calculate(store, operation.big, cost, one, other));
}

int compare_integers(Store& /*store*/, Term left, Term right) {
  if (sign_of(left) != sign_of(right)) return sign_of(left) - sign_of(right);
  return sign_of(left) * compare_magnitudes(left, right);
}

Term subtract_from(Store& store, Small minuend, Term value) {
  return as_integer(store, subtract_counts(store, Term::small(minuend), value));
}

Term divides(Store& store, Arguments arguments) {
  if (sign_of(arguments[0]) == 0) return {};
  if (arguments[0].is_small() && arguments[1].is_small()) {
    return store.boolean(arguments[1].small_value() % arguments[0].small_value() == 0);
  }
  const BigInteger divisor = big_integer_of(arguments[0]);
  const BigInteger value = big_integer_of(arguments[1]);
  return store.boolean(
      calculate(store, mpz_tdiv_r, division_cost(raw(value), raw(divisor)), value, divisor) == 0);
}

Term modular_power(Store& store, Arguments arguments) {
  if (!are_natural(arguments[0], arguments[1]) || sign_of(arguments[2]) <= 0) return {};
  const BigInteger base = big_integer_of(arguments[0]);
  const BigInteger exponent = big_integer_of(arguments[1]);
  const BigInteger modulus = big_integer_of(arguments[2]);
  // GMP keeps a table of up to 512 powers.
  check_room_for_integer(bits_of(raw(modulus)) * std::min<std::size_t>(bits_of(raw(exponent)), 64));
  // A product for each bit of the exponent; short products are the cheaper by the bit.
  const std::size_t effort = bits_of(raw(base)) + bits_of(raw(exponent)) * bits_of(raw(modulus)) / 4;
  return make_integer(store, compute_stoppably(store.watchdog(), effort, [&](mpz_ptr result) {
                        mpz_powm(result, raw(base), raw(exponent), raw(modulus));
                      }));
}

// Brings a fraction to its lowest terms, and leaves one that is there already.
Term cancel(Store& store, SymbolId division, Arguments arguments) {
  if (sign_of(arguments[0]) == 0 || sign_of(arguments[1]) <= 0) return {};
  const BigInteger numerator = big_integer_of(arguments[0]);
  const BigInteger denominator = big_integer_of(arguments[1]);
  const BigInteger common =
      calculate(store, mpz_gcd, gcd_cost(raw(numerator), raw(denominator)), numerator, denominator);
  const auto cancelled = [&](const BigInteger& value) {
    return make_integer(
        store, calculate(store, mpz_divexact, division_cost(raw(value), raw(common)), value, common));
  };
  if (common == denominator) return cancelled(numerator);
  if (common == 1) return {};
  return store.apply(division, {cancelled(numerator), cancelled(denominator)});
}

}  // namespace

void add_integer_builtins(BuiltinTable& table) {
  const std::vector one{integer_symbol};
  const std::vector two{integer_symbol, integer_symbol};
  for (const Operation& operation : operations) {
    add_on_literals(table, operation.name, two, [&operation](Store& store, Arguments arguments) {
      return compute(store, operation, arguments[0], arguments[1]);
    });
  }
  add_comparisons(table, "integer", integer_symbol, compare_integers);
  add_on_literals(table, "integer.min", two, [](Store& store, Arguments arguments) {
    return arguments[compare_integers(store, arguments[0], arguments[1]) <= 0 ? 0 : 1];
  });
  add_on_literals(table, "integer.max", two, [](Store& store, Arguments arguments) {
    return arguments[compare_integers(store, arguments[0], arguments[1]) >= 0 ? 0 : 1];
  });
  add_on_literals(table, "integer.successor", one, [](Store& store, Arguments arguments) {
    return sign_of(arguments[0]) < 0 ? Term()
                                     : as_integer(store, add_counts(store, arguments[0], Term::small(1)));
  });
  add_on_literals(table, "integer.negate", one,
                  [](Store& store, Arguments arguments) { return subtract_from(store, 0, arguments[0]); });
  add_on_literals(table, "integer.not", one,
                  [](Store& store, Arguments arguments) { return subtract_from(store, -1, arguments[0]); });
  add_on_literals(table, "integer.abs", one, [](Store& store, Arguments arguments) {
    return sign_of(arguments[0]) < 0 ? subtract_from(store, 0, arguments[0]) : arguments[0];
  });
  add_on_literals(table, "integer.divides", two, divides);
  add_on_literals(table, "integer.modular-power", {integer_symbol, integer_symbol, integer_symbol},
                  modular_power);
  add_on_literals(table, "rational.divide", two, cancel);
}

}  // namespace lazuli
