#pragma once

#include <cstddef>
#include <memory>

#include "engine/store/limits.h"

namespace lazuli {

// A range of addresses. Memory is spent only on the pages that are touched.
class Region {
 public:
  // May be smaller than wanted where the system refuses; throws std::bad_alloc if it would be useless.
  explicit Region(std::size_t wanted);
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;
  ~Region();

  char* begin() const { return begin_; }
  char* end() const { return begin_ + size_; }
  std::size_t size() const { return size_; }

  // Gives the whole pages in [from, to) back to the system.
  static void release(char* from, char* to);

  // Asks for huge pages in [from, to), which are far cheaper to fault in.
  static void expect_bulk_use(char* from, char* to);

 private:
  char* begin_ = nullptr;
  std::size_t size_;
};

// For a large table that is read at random, where huge pages save most of the address translation.
template <typename Value>
struct BulkAllocator : std::allocator<Value> {
  BulkAllocator() = default;
  template <typename Other>
  BulkAllocator(const BulkAllocator<Other>& /*other*/) {}

  Value* allocate(std::size_t count) {
    Value* values = std::allocator<Value>::allocate(count);
    if (count * sizeof(Value) > std::size_t{4} << 20)
      Region::expect_bulk_use(reinterpret_cast<char*>(values), reinterpret_cast<char*>(values + count));
    return values;
  }
};

// The limits, lowered to what this process can really have, so that it stops with a message and is not
// killed.
Limits attainable(Limits limits);

}  // namespace lazuli
