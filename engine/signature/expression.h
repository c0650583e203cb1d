#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/signature/ids.h"

namespace lazuli {

// A term as written: what the parser gives and equations hold. It lives outside the store, so that it can
// be renamed and instantiated, and so that no equation keeps an evaluated stream alive.
//
// Nodes stand in one array, arguments before their parent and the root last. A loop over the array
// therefore replaces recursion. A node may be the argument of several parents.
class Expression {
 public:
  using Index = std::uint32_t;

  // An associative operator takes two or more arguments. An `iter` operator may take a second argument, an
  // integer literal that says how often it is applied.
  Index add_application(SymbolId symbol, std::span<const Index> arguments) {
    nodes_.push_back({symbol, static_cast<Index>(arguments_.size()), static_cast<Index>(arguments.size())});
    arguments_.insert(arguments_.end(), arguments.begin(), arguments.end());
    return root();
  }

  // The text of an integer or handle is decimal, of a float what strtod reads, of a string its bytes, and
  // of a quoted identifier what follows the quote.
  Index add_literal(SymbolId symbol, std::string text) {
    nodes_.push_back({symbol, static_cast<Index>(texts_.size()), 0});
    texts_.push_back(std::move(text));
    return root();
  }

  // Two variables are the same when name and sort are.
  Index add_variable(std::string name, SortId sort) {
    add_literal(variable_symbol, std::move(name));
    nodes_.back().sort = sort;
    return root();
  }

  bool empty() const { return nodes_.empty(); }
  Index size() const { return static_cast<Index>(nodes_.size()); }
  Index root() const { return size() - 1; }

  SymbolId symbol(Index node) const { return nodes_[node].symbol; }
  bool is_variable(Index node) const { return symbol(node) == variable_symbol; }
  bool is_application(Index node) const { return symbol(node) >= first_operator; }
  std::span<const Index> arguments(Index node) const {
    if (nodes_[node].count == 0) return {};
    return {arguments_.data() + nodes_[node].first, nodes_[node].count};
  }
  const std::string& text(Index node) const { return texts_[nodes_[node].first]; }
  SortId variable_sort(Index node) const { return nodes_[node].sort; }

 private:
  struct Node {
    SymbolId symbol;
    Index first;  // Into arguments_ or texts_.
    Index count;
    SortId sort = no_sort;
  };

  std::vector<Node> nodes_;
  std::vector<Index> arguments_;
  std::vector<std::string> texts_;
};

}  // namespace lazuli
