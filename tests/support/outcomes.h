#pragma once

#include <gtest/gtest.h>

#include <string>

#include "tests/support/program.h"

namespace lazuli::testing {

inline ::testing::AssertionResult contains(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "no '" << part << "' in:\n" << text.substr(0, 4000);
}

inline void expect_result(const ProgramResult& run, const std::string& result) {
  EXPECT_EQ(run.status, 0);
  EXPECT_EQ(run.errors, "");
  EXPECT_TRUE(contains(run.out, "result " + result + "\n"));
}

inline void expect_failure(const ProgramResult& run, int status, const std::string& message) {
  EXPECT_EQ(run.status, status);
  EXPECT_TRUE(contains(run.errors, message));
}

inline std::string repeated(const std::string& text, int count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

}  // namespace lazuli::testing
