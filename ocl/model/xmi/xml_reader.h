#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace lazuli::model {

// Receives a document in UTF-8. Names keep their prefixes. A handler may throw.
class XmlHandler {
 public:
  virtual ~XmlHandler() = default;

  // `attributes` has names and values in turn, and then a null.
  virtual void start_element(std::string_view name, const char* const* attributes, std::size_t line) = 0;
  virtual void end_element() = 0;
  virtual void text(std::string_view piece) = 0;
  // Of "comments" and "processing instructions".
  virtual void pass_over(std::string_view /*what*/, std::size_t /*line*/) {}
};

struct XmlFault {
  std::string message;
  std::size_t line = 0;    // 0 if the file could not be read.
  std::size_t column = 0;  // From 0.
};

// Streams a file through the handler, and tells `advance` of each block's size. It opens no other file:
// an external entity is a fault.
std::optional<XmlFault> read_xml(const std::string& path, XmlHandler& handler,
                                 const std::function<void(std::size_t)>& advance);

}  // namespace lazuli::model
