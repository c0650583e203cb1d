#include "tests/playground/browser.h"

#include <unistd.h>

#include <thread>

#include "tests/support/program.h"

namespace lazuli::testing {
namespace {

std::string command_for(const std::string& profile) {
  // Chromium refuses to run as root with its sandbox. Its pipe is the descriptors 3 and 4.
  return "env TMPDIR='" + profile + "' '" + Browser::find_program() +
         "' --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
         " --disable-component-update --disable-sync --remote-debugging-pipe" +
         (geteuid() == 0 ? " --no-sandbox" : "") + " --user-data-dir='" + profile +
         "' about:blank 3<&0 4>&1 >/dev/null 2>&1";
}

std::string query(const std::string& selector) {
  return "document.querySelector(" + Browser::Json(selector).dump() + ")";
}

}  // namespace

std::string Browser::find_program() {
  const std::string found = run_shell(R"(command -v "${CHROMIUM:-chromium}")").out;
  return found.substr(0, found.find('\n'));
}

Browser::Browser() : child_(command_for(profile_.path())) {
  const Json tab = call("Target.createTarget", {{"url", "about:blank"}}).at("targetId");
  session_ = call("Target.attachToTarget", {{"targetId", tab}, {"flatten", true}}).at("sessionId");
  call("Runtime.enable");
}

Browser::Json Browser::call(const std::string& method, Json parameters) {
  Json request = {{"id", ++calls_}, {"method", method}, {"params", std::move(parameters)}};
  if (!session_.empty()) request["sessionId"] = session_;
  child_.write(request.dump() + '\0');
  for (;;) {
    const Json message = Json::parse(child_.read_until('\0'));
    if (message.contains("error") || message.value("method", "") == "Runtime.exceptionThrown")
      throw std::runtime_error(method + ": " + message.dump());
    if (message.value("id", 0) == calls_) return message.at("result");
  }
}

Browser::Json Browser::evaluate(const std::string& script) {
  const Json answer = call("Runtime.evaluate", {{"expression", script}, {"returnByValue", true}});
  if (answer.contains("exceptionDetails")) throw std::runtime_error(script + ": " + answer.dump());
  return answer.at("result").value("value", Json());
}

void Browser::await(const std::string& condition) {
  for (int attempts = 3000; evaluate("Boolean(" + condition + ")") != true; --attempts) {
    if (attempts == 0) throw std::runtime_error("this never held: " + condition);
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

void Browser::await_rest() {
  await("document.readyState === 'complete' && document.body.ariaBusy !== 'true'");
}

void Browser::open(const std::string& address, int width) {
  call("Emulation.setDeviceMetricsOverride",
       {{"width", width}, {"height", 800}, {"deviceScaleFactor", 1}, {"mobile", false}});
  evaluate("window.isLeft = true");
  call("Page.navigate", {{"url", address}});
  await("!window.isLeft");
  await_rest();
}

void Browser::click(const std::string& selector) {
  const Json place = evaluate("{ const node = " + query(selector) + R"(;
    node.scrollIntoView({block: 'nearest'});
    const box = node.getBoundingClientRect();
    [box.x + box.width / 2, box.y + Math.min(box.height / 2, 20)] })");
  for (const char* type : {"mousePressed", "mouseReleased"})
    call("Input.dispatchMouseEvent",
         {{"type", type}, {"x", place[0]}, {"y", place[1]}, {"button", "left"}, {"clickCount", 1}});
  await_rest();
}

void Browser::press(const std::string& key, bool with_control) {
  const std::map<std::string, int> codes = {{"Enter", 13},     {"Escape", 27},    {"End", 35},
                                            {"Home", 36},      {"ArrowLeft", 37}, {"ArrowRight", 39},
                                            {"ArrowDown", 40}, {"a", 65}};
  for (const char* type : {"rawKeyDown", "keyUp"}) {
    call("Input.dispatchKeyEvent", {{"type", type},
                                    {"key", key},
                                    {"windowsVirtualKeyCode", codes.at(key)},
                                    {"modifiers", with_control ? 2 : 0}});
  }
  await_rest();
}

void Browser::type(const std::string& text) { call("Input.insertText", {{"text", text}}); }

std::string Browser::text(const std::string& selector) { return evaluate(query(selector) + ".textContent"); }

int Browser::count(const std::string& selector) {
  return evaluate("document.querySelectorAll(" + Json(selector).dump() + ").length");
}

}  // namespace lazuli::testing
