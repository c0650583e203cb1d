#include "strategies/meter.h"

#include <absl/strings/str_cat.h>

#include <algorithm>

namespace lazuli {
namespace {

constexpr std::int64_t largest_grant = 4096;
constexpr std::size_t operators_named = 3;

}  // namespace

void Meter::check_rewrites() const {
  const auto& most = store_.watchdog().limits().max_rewrites;
  if (!most || rewrites() <= *most) return;
  throw LimitReached(Limit::Rewrites,
                     absl::StrCat("the limit of ", *most, " rewrites (--max-rewrites) was reached"));
}

void Meter::refuel(SymbolId busy) {
  if (is_warming_up() && before_restart_ + rewrites() >= warm_at_) throw Warm();
  samples_[busy] += static_cast<std::uint64_t>(last_grant_ - fuel);
  check_rewrites();
  store_.watchdog().check();

  // Grants start small, so that a short run has samples too, and vary, so as not to keep step with a loop.
  const auto done = static_cast<std::int64_t>(rewrites());
  const std::int64_t scale = std::min(done / 4, largest_grant);
  jitter_ = jitter_ * 1664525 + 1013904223;
  last_grant_ = scale + (jitter_ >> 16) % (scale + 1);
  if (const auto& most = store_.watchdog().limits().max_rewrites) {
    last_grant_ = static_cast<std::int64_t>(std::min<std::uint64_t>(last_grant_, *most - rewrites()));
  }
  fuel = last_grant_;
  granted_ = done + last_grant_;
}

void Meter::rewind(std::uint64_t rewrites) {
  fuel = last_grant_ = 0;
  granted_ = static_cast<std::int64_t>(rewrites);
}

void Meter::restart() {
  before_restart_ += rewrites();
  fuel = granted_ = last_grant_ = 0;
  samples_.clear();
  std::fill(applications_.begin(), applications_.end(), 0);
  store_.watchdog().restart();
}

void Meter::stack_overflow(std::map<SymbolId, std::uint64_t> frames) {
  samples_ = std::move(frames);
  const Limits& limits = store_.watchdog().limits();
  if (limits.max_stack == limits.max_memory) store_.watchdog().out_of_memory();
  throw LimitReached(Limit::Stack, absl::StrCat("the stack limit of ", describe_bytes(limits.max_stack),
                                                " was reached, so a recursion probably does not end"));
}

std::string Meter::busiest_operators() const {
  std::map<std::string, std::uint64_t> by_name;
  std::uint64_t total = 0;
  for (const auto& [symbol, weight] : samples_) {
    if (symbol < first_operator) continue;
    by_name[store_.signature().symbol(symbol).name] += weight;
    total += weight;
  }
  std::vector<std::pair<std::string, std::uint64_t>> ranked(by_name.begin(), by_name.end());
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](auto& one, auto& other) { return one.second > other.second; });
  std::erase_if(ranked, [&](const auto& each) { return each.second * 100 < total; });
  ranked.resize(std::min(ranked.size(), operators_named));
  if (ranked.empty() || total == 0) return "";

  std::string text = ranked.size() == 1 ? "; the busiest operator was " : "; the busiest operators were ";
  for (std::size_t i = 0; i < ranked.size(); ++i) {
    const char* separator = i == 0 ? "" : i + 1 == ranked.size() ? " and " : ", ";
    absl::StrAppend(&text, separator, ranked[i].first, " (", (ranked[i].second * 100 + total / 2) / total,
                    "%)");
  }
  return text;
}

}  // namespace lazuli
