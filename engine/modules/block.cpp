#include "engine/modules/block.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <tuple>

#include "engine/syntax/parse_watch.h"

namespace lazuli {
namespace {

bool same_declaration(const OperatorDeclaration& left, const OperatorDeclaration& right) {
  return left.name == right.name && left.attributes.precedence == right.attributes.precedence &&
         left.attributes.gather == right.attributes.gather &&
         left.attributes.format == right.attributes.format;
}

bool same_subsort(const SubsortDeclaration& left, const SubsortDeclaration& right) {
  return left.lower == right.lower && left.upper == right.upper;
}

// The cycle is blamed on the last declaration that has a part in it.
[[noreturn]] void fail_cycle(const Blocks& blocks, std::vector<std::string> cycle) {
  if (cycle.size() == 1 || cycle.front() != cycle.back()) cycle.push_back(cycle.front());
  const absl::flat_hash_set<std::string> members(cycle.begin(), cycle.end());
  Span place;
  for (const auto& block : blocks) {
    for (const SubsortDeclaration& subsort : block->subsorts) {
      if (members.contains(subsort.lower) && members.contains(subsort.upper)) place = subsort.span;
    }
  }
  std::string chain;
  for (const std::string& sort : cycle) chain += (chain.empty() ? "" : " < ") + sort;
  fail(place, "the subsorts form a cycle, " + chain + "; remove one of these declarations");
}

}  // namespace

bool equivalent(const Block& left, const Block& right) {
  if (&left == &right) return true;
  return left.origin.file == right.origin.file && left.origin.begin == right.origin.begin &&
         left.parameter == right.parameter && left.history == right.history && left.sorts == right.sorts &&
         std::ranges::equal(left.subsorts, right.subsorts, same_subsort) &&
         std::ranges::equal(left.operators, right.operators, same_declaration) &&
         left.vocabulary.sorts == right.vocabulary.sorts &&
         left.vocabulary.operators == right.vocabulary.operators;
}

void append_new(Blocks& blocks, const Blocks& more) {
  // One module may have thousands of instances, which differ in their sorts.
  using Key = std::tuple<const SourceFile*, std::uint32_t, std::string_view>;
  absl::flat_hash_map<Key, absl::InlinedVector<const Block*, 1>> by_origin;
  const auto relatives = [&](const Block& block) -> auto& {
    const std::string_view sort = block.sorts.empty() ? std::string_view() : block.sorts.front();
    return by_origin[{block.origin.file.get(), block.origin.begin, sort}];
  };
  for (const auto& block : blocks) relatives(*block).push_back(block.get());
  Watchdog* const watchdog = ParseWatch::watchdog();
  for (const auto& block : more) {
    // Instances can double with each module, without a statement to parse.
    if (watchdog != nullptr) watchdog->tick();
    auto& others = relatives(*block);
    if (std::ranges::any_of(others, [&](const Block* other) { return equivalent(*block, *other); })) continue;
    others.push_back(block.get());
    blocks.push_back(block);
  }
}

SortOrder sort_order_of(const Blocks& blocks) {
  // Each sort may bring a kind of its own, which takes a number too.
  constexpr std::size_t max_sorts = no_sort / 2 - 1;
  std::vector<std::string> names;
  std::vector<SortOrder::Subsort> subsorts;
  absl::flat_hash_set<std::string_view> seen;
  for (const auto& block : blocks) {
    for (const std::string& name : block->sorts) {
      if (seen.insert(name).second) names.push_back(name);
    }
    for (const SubsortDeclaration& subsort : block->subsorts)
      subsorts.emplace_back(subsort.lower, subsort.upper);
    if (names.size() > max_sorts)
      fail(block->origin, "a module can have at most " + count_of(max_sorts, "sort"));
  }
  if (std::vector<std::string> cycle = SortOrder::find_cycle(subsorts); !cycle.empty())
    fail_cycle(blocks, cycle);
  return {names, subsorts};
}

}  // namespace lazuli
