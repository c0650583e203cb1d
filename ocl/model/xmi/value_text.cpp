#include "ocl/model/xmi/value_text.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "ocl/model/text.h"

namespace lazuli::model {
namespace {

std::string_view without_plus(std::string_view text) {
  return text.size() > 1 && text[0] == '+' && text[1] != '-' ? text.substr(1) : text;
}

std::optional<Value> parse_boolean(std::string_view text) {
  if (absl::EqualsIgnoreCase(key(text), "true") || text == "1") return Value::boolean(true);
  if (absl::EqualsIgnoreCase(key(text), "false") || text == "0") return Value::boolean(false);
  return std::nullopt;
}

std::optional<Value> parse_integer(ObjectStore& objects, std::string_view text, int bits) {
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) return std::nullopt;
  if (error == std::errc::result_out_of_range) {
    if (bits != 0) return std::nullopt;
    // A leading zero would make the digits octal for GMP.
    const std::string digits(text.substr(text.find_first_not_of("-0")));
    return objects.big_integer(text[0] == '-' ? "-" + digits : digits);
  }
  if (bits != 0 && number >> (bits - 1) != 0 && number >> (bits - 1) != -1) return std::nullopt;
  if (number > Value::max_integer || number < -Value::max_integer) {
    return objects.big_integer(std::to_string(number));
  }
  return Value::integer(number);
}

std::optional<Value> parse_real(ObjectStore& objects, std::string_view text) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const std::string_view suffix = text.substr(end - text.data());
  const bool is_java_suffix = suffix.size() == 1 && absl::StrContains("fFdD", suffix[0]);
  if (error != std::errc() || !(suffix.empty() || is_java_suffix)) return std::nullopt;
  return objects.real(number);
}

// EMF writes a character as the number of its UTF-16 unit, and also reads the character itself.
std::optional<Value> parse_character(ObjectStore& objects, std::string_view text) {
  std::uint16_t unit = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), unit);
  if (error != std::errc() || end != text.data() + text.size()) {
    const auto length = std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; });
    return length == 1 ? std::optional(objects.string(text)) : std::nullopt;
  }
  if (unit >= 0xD800 && unit < 0xE000) return std::nullopt;
  std::string bytes;
  if (unit >= 0x800)
    bytes += {static_cast<char>(0xE0 | unit >> 12), static_cast<char>(0x80 | (unit >> 6 & 0x3F))};
  if (unit >= 0x80 && unit < 0x800) bytes += static_cast<char>(0xC0 | unit >> 6);
  bytes += static_cast<char>(unit >= 0x80 ? 0x80 | (unit & 0x3F) : unit);
  return objects.string(bytes);
}

std::optional<Value> parse_literal(const Metamodel& metamodel, const Classifier& type,
                                   std::string_view text) {
  for (LiteralId id : type.literals) {
    if (metamodel.literals[id].text == text) return Value::literal(id);
  }
  for (LiteralId id : type.literals) {
    if (metamodel.literals[id].name == text) return Value::literal(id);
  }
  return std::nullopt;
}

}  // namespace

std::optional<Value> parse_value(ObjectStore& objects, ClassifierId type, std::string_view text) {
  const Classifier& classifier = objects.metamodel().classifiers[type];
  if (classifier.kind == Classifier::Kind::Enumeration) {
    return parse_literal(objects.metamodel(), classifier, text);
  }
  switch (classifier.primitive) {
    case Primitive::Boolean: return parse_boolean(trim(text));
    case Primitive::Integer: return parse_integer(objects, without_plus(trim(text)), classifier.bits);
    case Primitive::Real: return parse_real(objects, without_plus(trim(text)));
    case Primitive::Character: return parse_character(objects, text);
    default: return objects.string(text);
  }
}

std::string describe_expected(const Metamodel& metamodel, ClassifierId type) {
  const Classifier& classifier = metamodel.classifiers[type];
  if (classifier.kind == Classifier::Kind::Enumeration) {
    std::string literals;
    for (LiteralId id : classifier.literals)
      literals += (literals.empty() ? "" : ", ") + metamodel.literals[id].text;
    return "a literal of " + classifier.name + " (" + literals + ")";
  }
  switch (classifier.primitive) {
    case Primitive::Boolean: return "true or false";
    case Primitive::Integer:
      return classifier.bits == 0 ? "an integer" : "an integer of " + counted(classifier.bits, "bit");
    case Primitive::Real: return "a number";
    case Primitive::Character: return "one character, or its code";
    default: return "text";
  }
}

std::string value_text(const ObjectStore& objects, Value value) {
  switch (value.tag()) {
    case Value::Tag::Boolean: return value.is_true() ? "true" : "false";
    case Value::Tag::Integer: return std::to_string(value.integer_value());
    case Value::Tag::Literal: return objects.metamodel().literals[value.id()].text;
    case Value::Tag::String:
    case Value::Tag::BigInteger: return std::string(objects.text_of(value));
    case Value::Tag::Real: {
      std::array<char, 32> digits{};
      const std::string text(digits.begin(),
                             std::to_chars(digits.begin(), digits.end(), objects.real_of(value)).ptr);
      return text.find_first_of(".en") == std::string::npos ? text + ".0" : text;
    }
    default: return "null";
  }
}

}  // namespace lazuli::model
