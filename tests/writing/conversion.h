#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/files.h"
#include "tests/support/program.h"

namespace lazuli::testing {

// Runs `lazuli convert` into a folder of its own.
class Conversion : public ::testing::Test {
 protected:
  using Files = std::vector<std::string>;

  static ProgramResult run_with(Files arguments, const Files& models) {
    for (const std::string& model : models) arguments.insert(arguments.end(), {"-m", model});
    return run_program(arguments);
  }

  static std::string answer(const Files& models, const std::string& expression,
                            const std::string& self = "") {
    const ProgramResult result =
        run_with(self.empty() ? Files{"ocl", expression} : Files{"ocl", expression, "--self", self}, models);
    return result.status == 0 ? result.out.substr(0, result.out.size() - 1) : result.errors;
  }

  std::string path(const std::string& name) const { return folder.path() / name; }
  std::string text(const std::string& name = "out.xmi") const { return read_file(path(name)); }

  ProgramResult convert(const Files& models, const std::string& name = "out.xmi") const {
    return run_with({"convert", "-o", path(name)}, models);
  }

  Files listing() const {
    Files names;
    for (const auto& entry : std::filesystem::directory_iterator(folder.path()))
      names.push_back(entry.path().filename());
    std::ranges::sort(names);
    return names;
  }

  void expect_refusal(const Files& models, const std::string& cause,
                      const std::string& name = "out.xmi") const {
    const Files before = listing();
    const ProgramResult result = convert(models, name);
    EXPECT_EQ(result.status, 2) << cause;
    EXPECT_THAT(result.errors, ::testing::HasSubstr(cause));
    EXPECT_EQ(listing(), before);
  }

  const TemporaryFolder folder;
  const std::string out = path("out.xmi");
  const std::string garden = "tests/models/files/garden.ecore";
};

}  // namespace lazuli::testing
