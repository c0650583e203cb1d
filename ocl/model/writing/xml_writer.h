#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lazuli::model {

using ByteSink = std::function<void(std::string_view)>;

// Writes an indented document in UTF-8. The caller has checked names and texts with the functions below.
class XmlWriter {
 public:
  explicit XmlWriter(ByteSink sink);

  void open(std::string_view name);  // The name must outlive the element.
  void attribute(std::string_view name, std::string_view value);
  void close();
  void text_element(std::string_view name, std::string_view text);
  void finish();

 private:
  void start_line();
  void escape(std::string_view text);

  ByteSink sink_;
  std::string buffer_;
  std::vector<std::string_view> open_;
  bool is_in_tag_ = false;
};

// Whether it can be a prefix, or the part of a name that follows one.
bool is_xml_name(std::string_view name);

// The first thing in a text that XML 1.0 cannot hold even as a reference, as in "the character U+0001".
std::optional<std::string> unwritable_in(std::string_view text);

}  // namespace lazuli::model
