#include <cmath>

#include "engine/builtins/builtin_groups.h"

namespace lazuli {
namespace {

// There is no NaN, for which the term stays as it is, and no negative zero.
Term float_result(Store& store, double value) {
  return std::isnan(value) ? Term() : store.floating(value == 0 ? 0.0 : value);
}

// Unlike pow, this is undefined where the limit does not exist.
double power(double base, double exponent) {
  if (base == 0 && exponent < 0) return NAN;
  const double result = std::pow(base, exponent);
  const bool whole_exponent = std::abs(exponent) < 0x1p63 && exponent == std::floor(exponent);
  return base >= 0 || whole_exponent || (result == 0 && (std::isinf(base) || std::abs(exponent) >= 0x1p63))
             ? result
             : NAN;
}

void add_unary(BuiltinTable& table, const std::string& name, double (*function)(double)) {
  add_on_literals(table, "float." + name, {float_symbol}, [function](Store& store, Arguments arguments) {
    return float_result(store, function(store.float_of(arguments[0])));
  });
}

void add_binary(BuiltinTable& table, const std::string& name, double (*function)(double, double)) {
  add_on_literals(
      table, "float." + name, {float_symbol, float_symbol}, [function](Store& store, Arguments arguments) {
        return float_result(store, function(store.float_of(arguments[0]), store.float_of(arguments[1])));
      });
}

int compare_floats(Store& store, Term left, Term right) {
  const double one = store.float_of(left);
  const double other = store.float_of(right);
  return one < other ? -1 : one > other ? 1 : 0;
}

}  // namespace

void add_float_builtins(BuiltinTable& table) {
  add_unary(table, "negate", [](double x) { return -x; });
  add_unary(table, "abs", [](double x) { return std::abs(x); });
  add_unary(table, "floor", [](double x) { return std::floor(x); });
  add_unary(table, "ceiling", [](double x) { return std::ceil(x); });
  add_unary(table, "sqrt", [](double x) { return std::sqrt(x); });
  add_unary(table, "exp", [](double x) { return std::exp(x); });
  add_unary(table, "log", [](double x) { return std::log(x); });
  add_unary(table, "sin", [](double x) { return std::sin(x); });
  add_unary(table, "cos", [](double x) { return std::cos(x); });
  add_unary(table, "tan", [](double x) { return std::tan(x); });
  add_unary(table, "asin", [](double x) { return std::asin(x); });
  add_unary(table, "acos", [](double x) { return std::acos(x); });
  add_unary(table, "atan", [](double x) { return std::atan(x); });
  add_binary(table, "add", [](double x, double y) { return x + y; });
  add_binary(table, "subtract", [](double x, double y) { return x - y; });
  add_binary(table, "multiply", [](double x, double y) { return x * y; });
  add_binary(table, "divide", [](double x, double y) { return y == 0 ? NAN : x / y; });
  add_binary(table, "rem", [](double x, double y) { return std::fmod(x, y); });
  add_binary(table, "power", power);
  add_binary(table, "min", [](double x, double y) { return std::min(x, y); });
  add_binary(table, "max", [](double x, double y) { return std::max(x, y); });
  add_binary(table, "angle", [](double y, double x) { return std::atan2(y, x); });
  add_comparisons(table, "float", float_symbol, compare_floats);
}

}  // namespace lazuli
