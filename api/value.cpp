#include <algorithm>
#include <charconv>
#include <sstream>

#include "api/value_builder.h"

namespace lazuli::api {
namespace {

template <typename Number>
std::optional<Number> number_in(const std::string& text) {
  Number number{};
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc()) return std::nullopt;
  return number;
}

}  // namespace

std::optional<bool> Value::as_boolean() const {
  return kind_ == Kind::Boolean ? std::optional(text_ == "true") : std::nullopt;
}

std::optional<std::int64_t> Value::as_integer() const {
  return kind_ == Kind::Integer ? number_in<std::int64_t>(text_) : std::nullopt;
}

std::optional<double> Value::as_real() const {
  return kind_ == Kind::Integer || kind_ == Kind::Real ? number_in<double>(text_) : std::nullopt;
}

std::optional<std::string> Value::as_string() const {
  return kind_ == Kind::String ? std::optional(text_) : std::nullopt;
}

const Value* Value::part(std::string_view name) const {
  const auto found = std::ranges::find(items_, name, &Value::part_name_);
  return kind_ != Kind::Tuple || found == items_.end() ? nullptr : &*found;
}

std::string Value::to_string() const {
  std::ostringstream out;
  ocl::TextSink sink(out, ocl::Extent::Finite);
  ValueBuilder::tell(*this, sink);
  sink.finish();
  std::string text = std::move(out).str();
  if (text.ends_with('\n')) text.pop_back();
  return text;
}

}  // namespace lazuli::api
