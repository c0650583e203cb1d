#include <memory>
#include <mutex>
#include <random>

#include "engine/builtins/builtin_groups.h"

namespace lazuli {
namespace {

// The Mersenne Twister's numbers from the seed 0, in any order. They are made a block at a time, and the
// generator's state is kept for each block, so that going back costs one block and not a new start.
class RandomSequence {
 public:
  static constexpr std::size_t length = std::size_t{1} << 32;

  std::uint32_t at(std::size_t index, const Watchdog& watchdog) {
    const std::scoped_lock lock(mutex_);
    const std::size_t block = index / block_size;
    if (starts_.empty()) starts_.emplace_back(0);
    while (starts_.size() <= block) {
      watchdog.check();
      starts_.push_back(starts_.back());
      starts_.back().discard(block_size);
    }
    if (numbers_.empty() || block != block_) {
      block_ = block;
      generator_ = starts_[block];
      numbers_.clear();
    }
    while (numbers_.size() <= index % block_size) numbers_.push_back(generator_());
    return numbers_[index % block_size];
  }

 private:
  static constexpr std::size_t block_size = std::size_t{1} << 20;

  std::mutex mutex_;  // Engines on several threads may share a table.
  std::vector<std::mt19937> starts_;
  std::size_t block_ = 0;
  std::mt19937 generator_;
  std::vector<std::uint32_t> numbers_;
};

}  // namespace

void add_random_builtins(BuiltinTable& table) {
  add_on_literals(table, "random.at", {integer_symbol},
                  [sequence = std::make_shared<RandomSequence>()](Store& store, Arguments arguments) {
                    const auto index = to_size(store, arguments[0]);
                    if (!index) return Term();
                    if (*index >= RandomSequence::length) {
                      throw LimitReached(Limit::Size,
                                         "random(N) needs an N below 2^32, since it takes N steps");
                    }
                    return store.integer(sequence->at(*index, store.watchdog()));
                  });
}

}  // namespace lazuli
