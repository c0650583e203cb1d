#pragma once

// Values as OCL literals, and as JSON.

#include <chrono>
#include <ostream>
#include <string>

#include "ocl/evaluate/value_sink.h"
#include "ocl/types/core.h"

namespace lazuli::ocl {

// The fewest digits that read back as the same number, always with a decimal point.
std::string real_text(double value);

std::string json_string(std::string_view text);

// One invalid element makes the whole answer invalid, so text is held back for as long as that is bearable:
// not at all when the answer is infinite, and for a moment when it may be.
class TextSink : public ValueSink {
 public:
  TextSink(std::ostream& out, Extent extent);

  // Writes what is held back, and ends the line. It is also the way to stop early.
  void finish();

  void plain(std::string_view text) override;
  void string(std::string_view text) override;
  void unlimited() override { plain("*"); }
  void literal(std::string_view name) override { plain(name); }
  void type(std::string_view name) override { plain(name); }
  void open(std::string_view kind) override;
  void item(std::string_view kind, std::size_t index, std::string_view part_name) override;
  void close(std::string_view kind, std::size_t count, bool more) override;
  void invalid(const Failure& failure) override;

 private:
  using Clock = std::chrono::steady_clock;

  void release();

  std::ostream& out_;
  Extent extent_;
  std::string held_;
  std::size_t values_ = 0;
  bool has_written_ = false;
  Clock::time_point last_write_ = Clock::now();
};

class JsonSink : public ValueSink {
 public:
  // Throws LimitReached when the text grows beyond `max_bytes`.
  explicit JsonSink(std::size_t max_bytes) : max_bytes_(max_bytes) {}

  const std::string& text() const { return text_; }

  void plain(std::string_view text) override;
  void string(std::string_view text) override { plain(json_string(text)); }
  void unlimited() override { plain(R"({"unlimited": true})"); }
  void literal(std::string_view name) override { plain(R"({"enum": )" + json_string(name) + "}"); }
  void type(std::string_view name) override { plain(R"({"type": )" + json_string(name) + "}"); }
  void open(std::string_view kind) override;
  void item(std::string_view kind, std::size_t index, std::string_view part_name) override;
  void close(std::string_view kind, std::size_t count, bool more) override;
  void invalid(const Failure& failure) override;

 private:
  std::size_t max_bytes_;
  std::string text_;
};

// The members `, "file": F, "line": L, "column": C`, or nothing for no place.
std::string json_place(const Span& span);

}  // namespace lazuli::ocl
