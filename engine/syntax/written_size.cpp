#include "engine/syntax/written_size.h"

#include <absl/container/flat_hash_map.h>

#include <vector>

namespace lazuli {
namespace {

constexpr std::uint64_t max_written_subterms = 10'000'000'000;
constexpr std::uint64_t subterms_worth_remembering = 64;  // Remembering each would be slow.

// A chain of unary operators cannot multiply the size, so it is enough to know one link in about 32.
bool is_minor_link(Term term) {
  return term.node()->shape == Shape::Plain && term.node()->width() == 1 &&
         term.bits() * 0x9E3779B97F4A7C15 >> 59 != 0;
}

}  // namespace

void check_written_size(Store& store, Term term) {
  struct Open {
    Term term;
    std::size_t height;  // Of `pending`, without the term's arguments.
    std::uint64_t written_before;
    std::uint64_t visited_before;
  };
  absl::flat_hash_map<std::uint64_t, std::uint64_t> sizes;
  std::vector<Term> pending{term};
  std::vector<Open> open;
  std::uint64_t written = 0;
  std::uint64_t visited = 0;  // Leaves out what lies below a remembered term.
  while (!pending.empty()) {
    store.watchdog().tick();
    const Term next = pending.back();
    pending.pop_back();
    ++visited;
    if (next.symbol() < first_operator) {
      ++written;
    } else if (is_minor_link(next)) {
      ++written;
      pending.push_back(next.argument(0));
    } else if (const auto known = sizes.find(next.bits()); known != sizes.end()) {
      written += known->second;
    } else {
      const std::size_t height = pending.size();
      if (next.node()->shape == Shape::Rope) {
        store.arguments_of(next, pending);
      } else {
        for (const Term argument : next.node()->arguments()) pending.push_back(argument);
      }
      open.push_back({next, height, written++, visited});
    }
    for (; !open.empty() && open.back().height == pending.size(); open.pop_back()) {
      if (visited - open.back().visited_before < subterms_worth_remembering) continue;
      sizes[open.back().term.bits()] = written - open.back().written_before;
      visited = open.back().visited_before;
    }
    if (written > max_written_subterms) {
      throw LimitReached(Limit::Size,
                         "this term is too large to print: written out, it has over ten billion subterms");
    }
  }
}

}  // namespace lazuli
