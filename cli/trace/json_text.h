#pragma once

#include <string>
#include <string_view>

#include "ocl/evaluate/notation.h"

namespace lazuli {

// Writes one JSON object. Its members keep their order, and no library header has to be compiled for it.
class JsonObject {
 public:
  JsonObject& raw(std::string_view name, std::string_view json) {
    text_.append(text_.empty() ? "\"" : ", \"").append(name).append("\": ").append(json);
    return *this;
  }
  JsonObject& text(std::string_view name, std::string_view value) {
    return raw(name, ocl::json_string(value));
  }
  JsonObject& text_if_any(std::string_view name, std::string_view value) {
    return value.empty() ? *this : text(name, value);
  }
  JsonObject& number(std::string_view name, std::uint64_t value) { return raw(name, std::to_string(value)); }

  // The file, line and column, if there is a place. It must not be the first member.
  JsonObject& place(const Span& span) {
    text_ += ocl::json_place(span);
    return *this;
  }

  // `to_json` gives the text of an element.
  template <typename Range, typename Convert>
  JsonObject& array(std::string_view name, const Range& elements, Convert to_json) {
    std::string list;
    for (const auto& element : elements) list.append(list.empty() ? "" : ", ").append(to_json(element));
    return raw(name, "[" + list + "]");
  }

  const std::string& members() const { return text_; }
  std::string json() const { return "{" + text_ + "}"; }

 private:
  std::string text_;
};

}  // namespace lazuli
