#pragma once

#include <gtest/gtest.h>

#include "include/lazuli/error.h"

namespace lazuli::api {

// Whether the action throws an Error of this kind, with this in its message.
template <typename Action>
::testing::AssertionResult throws(Error::Kind kind, const std::string& part, const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    if (error.kind() == kind && std::string(error.what()).find(part) != std::string::npos)
      return ::testing::AssertionSuccess();
    return ::testing::AssertionFailure() << "kind " << static_cast<int>(error.kind()) << ": " << error.what();
  }
  return ::testing::AssertionFailure() << "nothing was thrown";
}

}  // namespace lazuli::api
