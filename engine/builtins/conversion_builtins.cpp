#include <absl/strings/ascii.h>

#include <charconv>
#include <cmath>

#include "engine/builtins/builtin_groups.h"
#include "engine/store/integers.h"
#include "engine/store/long_arithmetic.h"
#include "engine/syntax/literals.h"

namespace lazuli {
namespace {

using Rational = boost::multiprecision::mpq_rational;

bool is_rational(const Store& store, Term term) {
  if (term.symbol() == integer_symbol) return true;
  return term.symbol() == store.signature().data().division && term.argument(0).symbol() == integer_symbol &&
         term.argument(1).symbol() == integer_symbol && sign_of(term.argument(1)) > 0;
}

// A reduced fraction is in its lowest terms already, and looking for a common divisor again can take long.
Rational rational_of(Term term) {
  if (term.symbol() == integer_symbol) return big_integer_of(term);
  Rational value;
  mpq_set_num(value.backend().data(), big_integer_of(term.argument(0)).backend().data());
  mpq_set_den(value.backend().data(), big_integer_of(term.argument(1)).backend().data());
  return value;
}

Term make_rational(Store& store, const BigInteger& numerator, const BigInteger& denominator) {
  const SymbolId division = store.signature().data().division;
  if (denominator == 1) return make_integer(store, numerator);
  if (division == no_symbol) return {};
  return store.apply(division, {make_integer(store, numerator), make_integer(store, denominator)});
}

std::optional<int> base_of(const Store& store, Term term) {
  const std::int64_t base = store.to_int64(term).value_or(0);
  return base >= 2 && base <= 36 ? std::optional(static_cast<int>(base)) : std::nullopt;
}

// Rounds towards zero, as Maude does.
Term rational_to_float(Store& store, SymbolId /*symbol*/, Arguments arguments) {
  const bool is_exact = arguments.size() == 1 && arguments[0].is_small() &&
                        std::abs(arguments[0].small_value()) <= std::int64_t{1} << 53;
  if (is_exact) return store.floating(static_cast<double>(arguments[0].small_value()));
  if (arguments.size() != 1 || !is_rational(store, arguments[0])) return {};
  return store.floating(mpq_get_d(rational_of(arguments[0]).backend().data()) + 0.0);
}

Term float_to_rational(Store& store, Arguments arguments) {
  if (!std::isfinite(store.float_of(arguments[0]))) return {};
  const Rational value(store.float_of(arguments[0]));
  return make_rational(store, numerator(value), denominator(value));
}

Term rational_to_string(Store& store, SymbolId /*symbol*/, Arguments arguments) {
  if (arguments.size() != 2) return {};
  const Term value = arguments[0];
  const auto base = base_of(store, arguments[1]);
  if (!base || !is_rational(store, value)) return {};
  const auto digits = [&](Term integer) { return digits_of(store.watchdog(), integer, *base); };
  if (value.symbol() == integer_symbol) return store.string(digits(value));
  return store.string(digits(value.argument(0)) + "/" + digits(value.argument(1)));
}

// Digits without a leading zero.
std::optional<BigInteger> read_positive(const Watchdog& watchdog, std::string_view digits, int base) {
  if (digits.empty() || digits[0] == '0' || !std::ranges::all_of(digits, absl::ascii_isalnum))
    return std::nullopt;
  const auto bits = static_cast<std::size_t>(static_cast<double>(digits.size()) * std::log2(base));
  check_integer_bits(watchdog, bits);
  const std::string text(digits);
  check_room_for_integer(bits);
  BigInteger value = compute_stoppably(watchdog, gcd_effort * bits, [&](mpz_ptr result) {
    if (mpz_set_str(result, text.c_str(), base) != 0) mpz_set_ui(result, 0);
  });
  if (value == 0) return std::nullopt;
  return value;
}

Term string_to_rational(Store& store, Arguments arguments) {
  std::string_view text = store.text_of(arguments[0]);
  const auto base = base_of(store, arguments[1]);
  if (!base) return {};
  if (text == "0") return store.integer(0);
  const bool negative = text.starts_with('-');
  text.remove_prefix(negative ? 1 : 0);
  const std::size_t slash = text.find('/');
  const auto numerator = read_positive(store.watchdog(), text.substr(0, slash), *base);
  const auto denominator =
      read_positive(store.watchdog(), slash == std::string_view::npos ? "1" : text.substr(slash + 1), *base);
  if (!numerator || !denominator) return {};
  return make_rational(store, negative ? BigInteger(-*numerator) : *numerator, *denominator);
}

Term string_to_float(Store& store, Arguments arguments) {
  const std::string_view text = store.text_of(arguments[0]);
  return literal_form(text) == LiteralForm::Float ? store.floating(read_float(text) + 0.0) : Term();
}

// The value is 0.DIGITS times ten to the exponent.
struct Decimal {
  std::string digits;
  int exponent = 0;
};

// Rounds to `count` digits, or is exact if that is 0.
Decimal decimal_of(double magnitude, std::size_t count) {
  if (std::isinf(magnitude)) return {"Infinity"};
  if (magnitude == 0) return {std::string(count, '0')};
  constexpr std::size_t exact_digits = 800;  // No double has more.
  std::array<char, exact_digits + 16> buffer{};
  const auto precision = static_cast<int>(count == 0 ? exact_digits : std::min(count, exact_digits)) - 1;
  char* end =
      std::to_chars(buffer.begin(), buffer.end(), magnitude, std::chars_format::scientific, precision).ptr;
  char* mark = std::find(buffer.data(), end, 'e');
  Decimal decimal{std::string(buffer.data(), mark), std::stoi(std::string(mark + 1, end)) + 1};
  std::erase(decimal.digits, '.');
  decimal.digits.resize(count == 0 ? decimal.digits.find_last_not_of('0') + 1 : count, '0');
  return decimal;
}

Term float_to_decimal(Store& store, SymbolId symbol, Arguments arguments) {
  const double value = store.float_of(arguments[0]);
  const auto count = to_size(store, arguments[1]);
  if (!count) return {};
  if (*count > store.watchdog().limits().max_memory / 2) store.watchdog().out_of_memory();
  const Decimal decimal = decimal_of(std::abs(value), *count);
  const int sign = value > 0 ? 1 : value < 0 ? -1 : 0;
  return apply_marked(store, symbol, "result decimal",
                      {store.integer(sign), store.string(decimal.digits), store.integer(decimal.exponent)});
}

}  // namespace

void add_conversion_builtins(BuiltinTable& table) {
  table.add("rational.to-float", rational_to_float);
  table.add("rational.to-string", rational_to_string);
  add_on_literals(table, "rational.from-string", {string_symbol, integer_symbol}, string_to_rational);
  add_on_literals(table, "float.to-rational", {float_symbol}, float_to_rational);
  add_on_literals(table, "float.from-string", {string_symbol}, string_to_float);
  add_on_literals(table, "float.to-decimal", {float_symbol, integer_symbol}, float_to_decimal);
  add_on_literals(table, "float.to-string", {float_symbol}, [](Store& store, Arguments arguments) {
    return store.string(write_float(store.float_of(arguments[0])));
  });
}

}  // namespace lazuli
