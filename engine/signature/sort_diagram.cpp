#include "engine/signature/sort_diagram.h"

#include <algorithm>
#include <map>

namespace lazuli {
namespace {

struct Rank {
  std::vector<SortId> domain;
  SortId range;
};

// Which ranks still fit the arguments read so far.
using Candidates = std::vector<bool>;

// For each state, its successor for each possible sort.
using Transitions = std::vector<std::vector<std::uint32_t>>;

std::vector<Rank> ranks_of(const Symbol& symbol) {
  std::vector<Rank> ranks;
  for (const Declaration& declaration : symbol.declarations) {
    ranks.push_back({declaration.domain, declaration.range});
    if (symbol.attributes.commutative && declaration.domain[0] != declaration.domain[1]) {
      ranks.push_back({{declaration.domain[1], declaration.domain[0]}, declaration.range});
    }
  }
  return ranks;
}

SortId least_range(const SortOrder& sorts, KindId kind, const std::vector<Rank>& ranks,
                   const Candidates& fitting) {
  SortId least = sorts.error_sort(kind);
  for (std::size_t i = 0; i < ranks.size(); ++i) {
    if (fitting[i] && sorts.is_subsort(ranks[i].range, least)) least = ranks[i].range;
  }
  return least;
}

// Reads one argument: replaces `states` by their successors.
Transitions advance(const SortOrder& sorts, const std::vector<Rank>& ranks, std::size_t argument,
                    const std::vector<SortId>& possible, std::vector<Candidates>& states) {
  std::map<Candidates, std::uint32_t> numbers;
  std::vector<Candidates> successors;
  Transitions transitions;
  for (const Candidates& state : states) {
    auto& row = transitions.emplace_back();
    for (SortId sort : possible) {
      Candidates successor = state;
      for (std::size_t i = 0; i < ranks.size(); ++i) {
        if (successor[i]) successor[i] = sorts.is_subsort(sort, ranks[i].domain[argument]);
      }
      auto [entry, is_new] = numbers.emplace(successor, successors.size());
      if (is_new) successors.push_back(std::move(successor));
      row.push_back(entry->second);
    }
  }
  states = std::move(successors);
  return transitions;
}

bool is_uniform(const std::vector<std::uint32_t>& row) {
  return std::adjacent_find(row.begin(), row.end(), std::not_equal_to<>()) == row.end();
}

}  // namespace

SortDiagram::SortDiagram(const Signature& signature, SymbolId id, std::span<const SortSet> possible) {
  const SortOrder& sorts = signature.sorts();
  const Symbol& symbol = signature.symbol(id);
  const std::vector<Rank> ranks = ranks_of(symbol);

  std::vector<Candidates> states = {Candidates(ranks.size(), true)};
  std::vector<std::vector<SortId>> alphabets;
  std::vector<Transitions> levels;
  for (std::size_t argument = 0; argument < possible.size(); ++argument) {
    alphabets.push_back(possible[argument].members());
    // Only unreachable code has an argument of no sort.
    if (alphabets.back().empty()) alphabets.back().push_back(sorts.error_sort(symbol.domain[argument]));
    levels.push_back(advance(sorts, ranks, argument, alphabets.back(), states));
  }

  // Going backwards, `codes` gives each state its number in the finished diagram; like states share one.
  std::vector<std::uint32_t> codes;
  for (const Candidates& state : states) {
    codes.push_back(least_range(sorts, symbol.range, ranks, state));
    results_.add(static_cast<SortId>(codes.back()));
  }
  for (int argument = static_cast<int>(levels.size()) - 1; argument >= 0; --argument) {
    Transitions& rows = levels[argument];
    for (auto& row : rows) {
      for (std::uint32_t& successor : row) successor = codes[successor];
    }
    codes.clear();
    if (std::all_of(rows.begin(), rows.end(), is_uniform)) {
      for (const auto& row : rows) codes.push_back(row.front());
      continue;
    }
    const Kind& kind = sorts.kind(symbol.domain[argument]);
    Step step{argument, kind.error_sort, {}};
    std::map<std::vector<std::uint32_t>, std::uint32_t> offsets;
    for (const auto& row : rows) {
      auto [entry, is_new] = offsets.emplace(row, step.next.size());
      codes.push_back(entry->second);
      if (!is_new) continue;
      step.next.resize(step.next.size() + kind.end - kind.error_sort, row.front());
      for (std::size_t i = 0; i < row.size(); ++i) {
        step.next[entry->second + alphabets[argument][i] - kind.error_sort] = row[i];
      }
    }
    steps_.insert(steps_.begin(), std::move(step));
  }
  start_ = codes.front();
}

SortDiagram SortDiagram::general(const Signature& signature, SymbolId symbol) {
  std::vector<SortSet> possible;
  for (KindId kind : signature.symbol(symbol).domain) {
    possible.push_back(SortSet::at_or_below(signature.sorts(), signature.sorts().error_sort(kind)));
  }
  return {signature, symbol, possible};
}

}  // namespace lazuli
