#include "engine/syntax/text_buffer.h"

#include <algorithm>
#include <utility>

namespace lazuli {
namespace {

constexpr std::size_t first_size = 256;
constexpr std::size_t worth_remembering = std::size_t{1} << 16;
constexpr std::size_t window_size = std::size_t{1} << 21;
constexpr std::size_t kept_size = std::size_t{1} << 18;  // The latest text is the likeliest to come again.

}  // namespace

void TextBuffer::make_room(std::size_t size) {
  if (watchdog_ != nullptr && used_ >= worth_remembering) watchdog_->check();
  if (when_long_ && text_.size() >= window_size) std::exchange(when_long_, nullptr)();
  if (out_ != nullptr && text_.size() >= window_size && used_ > kept_size) {
    const std::size_t old = used_ - kept_size;
    abandoned_ = !out_->write(text_.data(), static_cast<std::streamsize>(old));
    std::memmove(text_.data(), text_.data() + old, kept_size);
    flushed_ += old;
    used_ = kept_size;
  }
  if (used_ + size <= text_.size()) return;
  const std::size_t wanted = std::max({first_size, 2 * text_.size(), used_ + size});
  if (watchdog_ != nullptr && wanted > watchdog_->limits().max_memory) watchdog_->out_of_memory();
  text_.resize(wanted);
  if (wanted >= worth_remembering) memory_.resize(std::size_t{1} << memory_bits);
}

bool TextBuffer::copy(const Passage& passage) {
  const std::size_t size = passage.end - passage.start;
  if (passage.start >= flushed_ && size > text_.size() - used_) make_room(size);
  if (passage.start < flushed_) return false;
  append({text_.data() + (passage.start - flushed_), size});
  return true;
}

std::string TextBuffer::finish() {
  text_.resize(used_);
  if (out_ == nullptr) return std::move(text_);
  out_->write(text_.data(), static_cast<std::streamsize>(used_));
  return "";
}

}  // namespace lazuli
