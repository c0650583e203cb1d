#include "include/lazuli/transform.h"

#include "tests/api/errors.h"
#include "tests/support/files.h"

namespace lazuli::api {
namespace {

class ApiTransform : public ::testing::Test {
 protected:
  Model run(const std::string& program, const Procedures& procedures = {}, Options options = {}) const {
    const std::filesystem::path files = testing::project_root() / "tests/mola/files";
    return transform(folder_.write("program.mola", program), {files / "shop.ecore", files / "shop.xmi"},
                     procedures, std::move(options));
  }

  Error::Kind failure_of(const std::string& program, const Procedures& procedures = {},
                         Options options = {}) {
    try {
      run(program, procedures, std::move(options));
    } catch (const Error& error) {
      message_ = error.what();
      return error.kind();
    }
    throw std::runtime_error("it did not fail");
  }

  testing::TemporaryFolder folder_;
  std::string message_;
};

TEST_F(ApiTransform, CallsProceduresThatSeeTheChangesSoFar) {
  std::vector<std::string> seen;
  const Procedure note = [&](const std::vector<Object>& arguments) -> ProcedureResult {
    seen.push_back(arguments[0].is_null()
                       ? "NULL"
                       : arguments[0].evaluate("Item.allInstances().price->sum()").to_string());
    return {};
  };
  const Procedure shout = [](const std::vector<Object>& arguments) -> ProcedureResult {
    return arguments[0].evaluate("name").as_string().value_or("") + "!";
  };
  const Model model = run(R"(
    external note(@item : Item)
    external shout(@item : Item) : String
    main {
      var @name : String
      foreach book : Book, price := 0 do {
        call note(@book.next)
        @name := call shout(@book)
        rule { create tag : Tag, name := @name }
      }
    })",
                          {{"note", note}, {"shout", shout}});
  EXPECT_EQ(seen, (std::vector<std::string>{"NULL", "16"}));
  EXPECT_EQ(model.evaluate("Tag.allInstances().name").to_string(),
            "Bag{'sale', 'gift', 'new', 'atlas!', 'novel!'}");
  EXPECT_EQ(model.evaluate("name", model.evaluate("Tag.allInstances()->any(name = 'novel!')").to_string())
                .as_string(),
            "novel!");
  model.save(folder_.path() / "out.xmi");
  EXPECT_NE(testing::read_file(folder_.path() / "out.xmi").find("atlas!"), std::string::npos);
}

TEST_F(ApiTransform, ThrowsErrors) {
  EXPECT_EQ(failure_of("main { rule { a : Itme } }"), Error::Kind::Input);
  EXPECT_EQ(failure_of("main { label a; goto a }", {}, {.max_rewrites = 100}), Error::Kind::Limit);
  const Procedure wrong = [](const std::vector<Object>&) -> ProcedureResult { return 1.5; };
  EXPECT_EQ(failure_of("external f() : Integer main { var @n : Integer; @n := call f() }", {{"f", wrong}}),
            Error::Kind::Input);
  EXPECT_NE(message_.find("the result of `f` is no Integer"), std::string::npos);
  const Cancellation cancellation;
  const Procedure cancel = [&](const std::vector<Object>&) -> ProcedureResult {
    cancellation.request();
    return {};
  };
  EXPECT_EQ(failure_of("external f() main { while true do { call f() } }", {{"f", cancel}},
                       {.cancellation = cancellation}),
            Error::Kind::Cancelled);
}

}  // namespace
}  // namespace lazuli::api
