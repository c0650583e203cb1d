#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lazuli {

enum class LiteralForm { None, Natural, Negative, Rational, Float, String, QuotedId };

// Which literal a token spells, whatever the module.
LiteralForm literal_form(std::string_view token);

// The digits of an integer without leading zeros.
std::string canonical_integer(std::string_view token);

// The value of a token of the form Float.
double read_float(std::string_view token);

// Seventeen significant digits without the trailing zeros, as in "1.0", "5.0e-1" and "Infinity".
std::string write_float(double value);

// Between a string literal, with its quotes and escapes, and its bytes.
std::string read_string(std::string_view token);
std::string write_string(std::string_view bytes);

}  // namespace lazuli
