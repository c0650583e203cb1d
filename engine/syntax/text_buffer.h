#pragma once

#include <cstdint>
#include <cstring>
#include <functional>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "engine/store/limits.h"

namespace lazuli {

// Collects output, and can repeat a part of it that it still holds: the text of a shared subterm.
class TextBuffer {
 public:
  struct Key {
    std::uint64_t term = 0;
    std::uint64_t context = 0;
    bool operator==(const Key&) const = default;
  };

  // Without a stream it keeps all the text. The watchdog may be null.
  TextBuffer(std::ostream* out, Watchdog* watchdog) : out_(out), watchdog_(watchdog) {}

  // The action runs once, when the text has grown long and before any is written out. It may throw.
  void when_long(std::function<void()> action) { when_long_ = std::move(action); }

  void append(std::string_view text) {
    if (text.size() > text_.size() - used_) make_room(text.size());
    std::memcpy(text_.data() + used_, text.data(), text.size());
    used_ += text.size();
  }

  // The number of bytes so far.
  std::uint64_t position() const { return flushed_ + used_; }

  // Notes that the text from `start` to here is the key's.
  void remember(Key key, std::uint64_t start) {
    if (!memory_.empty()) slot_of(key) = {key, start, position()};
  }

  // Appends the key's text again, if it is still known.
  bool repeat(Key key) {
    if (memory_.empty()) return false;
    const Passage& passage = slot_of(key);
    return passage.key == key && copy(passage);
  }

  // Writes out the rest, or returns all the text if there is no stream.
  std::string finish();

  // Nobody reads what follows, as when a pipe was closed.
  bool is_abandoned() const { return abandoned_; }

 private:
  struct Passage {
    Key key;
    std::uint64_t start = 0;
    std::uint64_t end = 0;
  };
  static constexpr int memory_bits = 14;

  Passage& slot_of(Key key) { return memory_[key.term * 0x9E3779B97F4A7C15 >> (64 - memory_bits)]; }
  bool copy(const Passage& passage);
  void make_room(std::size_t size);

  std::ostream* out_;
  Watchdog* watchdog_;
  std::function<void()> when_long_;
  std::string text_;
  std::size_t used_ = 0;
  std::uint64_t flushed_ = 0;
  bool abandoned_ = false;
  std::vector<Passage> memory_;  // Empty until the text is long enough to repay it.
};

}  // namespace lazuli
