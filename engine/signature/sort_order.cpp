#include "engine/signature/sort_order.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <numeric>

namespace lazuli {
namespace {

// The subsort relation over sorts numbered in order of appearance.
struct SortGraph {
  struct Vertex {
    std::string_view name;
    std::vector<int> lower;
    std::vector<int> upper;
  };

  SortGraph(const std::vector<std::string>& names, const std::vector<SortOrder::Subsort>& subsorts) {
    for (const std::string& name : names) number(name);
    for (const auto& [lower_name, upper_name] : subsorts) {
      const int lower = number(lower_name);
      const int upper = number(upper_name);
      vertices[lower].upper.push_back(upper);
      vertices[upper].lower.push_back(lower);
    }
  }

  int number(std::string_view name) {
    const auto [entry, added] = numbers.try_emplace(name, static_cast<int>(vertices.size()));
    if (added) vertices.push_back({name});
    return entry->second;
  }

  // The maximal sorts connected to `start`. Searching downwards first gives the order that Maude prints.
  std::vector<int> maximal_sorts(int start, std::vector<bool>& seen) const {
    std::vector<int> maximal;
    std::vector<std::pair<int, std::size_t>> path{{start, 0}};
    seen[start] = true;
    while (!path.empty()) {
      const auto [sort, edge] = path.back();
      const Vertex& vertex = vertices[sort];
      if (edge == vertex.lower.size() + vertex.upper.size()) {
        if (vertex.upper.empty()) maximal.push_back(sort);
        path.pop_back();
        continue;
      }
      ++path.back().second;
      const int next =
          edge < vertex.lower.size() ? vertex.lower[edge] : vertex.upper[edge - vertex.lower.size()];
      if (!seen[next]) path.emplace_back(next, 0);
      seen[next] = true;
    }
    return maximal;
  }

  // Appends each sort once all its supersorts are there; `placed_above` counts those.
  void extend_downwards(std::vector<int>& order, std::vector<std::size_t>& placed_above) const {
    for (std::size_t i = 0; i < order.size(); ++i) {
      for (const int lower : vertices[order[i]].lower) {
        if (++placed_above[lower] == vertices[lower].upper.size()) order.push_back(lower);
      }
    }
  }

  std::vector<Vertex> vertices;
  absl::flat_hash_map<std::string_view, int> numbers;
};

std::string kind_name(const SortGraph& graph, const std::vector<int>& maximal) {
  std::string name;
  for (const int sort : maximal) name.append(name.empty() ? "[" : ",").append(graph.vertices[sort].name);
  return name + "]";
}

// For the kind and then each of its sorts, which of them are at or below it.
std::vector<std::vector<bool>> closure(const SortGraph& graph, const std::vector<int>& order) {
  absl::flat_hash_map<int, std::size_t> rank;
  for (std::size_t i = 0; i < order.size(); ++i) rank[order[i]] = i + 1;
  const std::size_t size = order.size() + 1;
  std::vector<std::vector<bool>> below(size, std::vector<bool>(size));
  below[0].flip();
  for (std::size_t upper = size - 1; upper > 0; --upper) {
    below[upper][upper] = true;
    for (const int sort : graph.vertices[order[upper - 1]].lower) {
      const std::size_t lower = rank[sort];
      if (below[upper][lower]) continue;
      for (std::size_t i = lower; i < size; ++i) below[upper][i] = below[upper][i] || below[lower][i];
    }
  }
  return below;
}

}  // namespace

SortOrder::SortOrder(const std::vector<std::string>& names, const std::vector<Subsort>& subsorts) {
  const SortGraph graph(names, subsorts);
  std::vector<bool> seen(graph.vertices.size());
  std::vector<std::size_t> placed_above(graph.vertices.size());
  for (int start = 0; start < static_cast<int>(seen.size()); ++start) {
    if (seen[start]) continue;
    std::vector<int> order = graph.maximal_sorts(start, seen);
    const auto error_sort = static_cast<SortId>(names_.size());
    names_.push_back(kind_name(graph, order));
    graph.extend_downwards(order, placed_above);
    for (const int sort : order) names_.emplace_back(graph.vertices[sort].name);
    kind_of_.resize(names_.size(), static_cast<KindId>(kinds_.size()));
    kinds_.push_back({error_sort, static_cast<SortId>(names_.size())});
    for (std::vector<bool>& row : closure(graph, order)) below_.push_back(std::move(row));
  }
  by_name_.resize(names_.size());
  std::iota(by_name_.begin(), by_name_.end(), SortId{0});
  std::ranges::sort(by_name_, {}, [&](SortId sort) -> std::string_view { return names_[sort]; });
}

std::vector<std::string> SortOrder::find_cycle(const std::vector<Subsort>& subsorts) {
  const SortGraph graph({}, subsorts);
  const int count = static_cast<int>(graph.vertices.size());
  std::vector<int> order;
  for (int sort = 0; sort < count; ++sort) {
    if (graph.vertices[sort].upper.empty()) order.push_back(sort);
  }
  std::vector<std::size_t> placed_above(count);
  graph.extend_downwards(order, placed_above);
  if (static_cast<int>(order.size()) == count) return {};

  // Every sort left over has a supersort that is left over, so climbing must come round.
  const auto left_over = [&](int sort) { return placed_above[sort] < graph.vertices[sort].upper.size(); };
  int sort = 0;
  while (!left_over(sort)) ++sort;
  std::vector<std::string> path;
  std::vector<int> place(count, -1);
  while (place[sort] < 0) {
    place[sort] = static_cast<int>(path.size());
    path.emplace_back(graph.vertices[sort].name);
    sort = *std::ranges::find_if(graph.vertices[sort].upper, left_over);
  }
  return {path.begin() + place[sort], path.end()};
}

std::optional<SortId> SortOrder::find(std::string_view name) const {
  const auto found = std::ranges::lower_bound(by_name_, name, {},
                                              [&](SortId sort) -> std::string_view { return names_[sort]; });
  if (found == by_name_.end() || names_[*found] != name) return std::nullopt;
  return *found;
}

}  // namespace lazuli
