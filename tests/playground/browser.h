#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "tests/playground/child.h"
#include "tests/support/files.h"

namespace lazuli::testing {

// One tab of headless Chromium, driven through its DevTools protocol. An error in the page's scripts throws.
class Browser {
 public:
  using Json = nlohmann::json;

  // $CHROMIUM, or else what is on PATH; empty if there is none.
  static std::string find_program();

  Browser();

  // These wait until the page is not busy.
  void open(const std::string& address, int width);
  void click(const std::string& selector);
  void press(const std::string& key, bool with_control = false);
  void type(const std::string& text);

  Json evaluate(const std::string& script);
  void await(const std::string& condition);
  std::string text(const std::string& selector);
  int count(const std::string& selector);

 private:
  Json call(const std::string& method, Json parameters = Json::object());
  void await_rest();

  TemporaryFolder profile_;
  Child child_;
  std::string session_;
  int calls_ = 0;
};

}  // namespace lazuli::testing
