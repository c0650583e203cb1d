#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace lazuli::api {

// Why a call failed. Whatever threw it remains usable. `what()` is the message as the program prints it.
class Error : public std::runtime_error {
 public:
  enum class Kind {
    Input,      // A file, text or argument is at fault.
    Invalid,    // The value of an OCL expression is `invalid`.
    Limit,      // One of the Options, or a limit of the engine, was reached.
    Cancelled,  // A Cancellation was requested.
  };

  // Lines and columns count from 1, and are 0 when they are not known.
  struct Place {
    std::string file;
    int line;
    int column;
  };

  Error(Kind kind, const std::string& message, Place place = {})
      : std::runtime_error(message), kind_(kind), place_(std::move(place)) {}

  Kind kind() const noexcept { return kind_; }
  const Place& place() const noexcept { return place_; }  // Of the first fault.

 private:
  Kind kind_;
  Place place_;
};

}  // namespace lazuli::api
