#pragma once

#include <absl/container/flat_hash_map.h>

#include <optional>
#include <vector>

#include "strategies/rule.h"

namespace lazuli {

// What the equations show about operators, worked out when it is first asked. These answers only guide
// inlining and fusion, so where they approximate, no result changes.
class Survey {
 public:
  Survey(Store& store, RuleBook& rules) : store_(store), rules_(rules) {}

  // No axiom applies to it, so its terms have the arguments that were written.
  bool is_free(SymbolId symbol);
  // Its terms are normal once their eager arguments are, so the compiler can take one apart unbuilt.
  bool is_constructor(SymbolId symbol);
  // A constructor that stands for code: one equation only takes it apart, as `apply` does an iterator's body.
  bool is_closure(SymbolId symbol);
  // Reducing it is just trying its equations once, each on its arguments.
  bool is_unfoldable(SymbolId symbol);
  // Its kind has a constructor that is lazy in an argument of its own sort.
  bool yields_stream(SymbolId symbol);
  // It calls itself, directly or through one other operator.
  bool loops(SymbolId symbol);
  // Whether the right side leads to the operator within a few calls.
  bool leads_to(const Statement& equation, SymbolId symbol);

  // Whether reducing the term may give a constructor with lazy arguments, which a consumer could take
  // unbuilt.
  bool produces(Term term);

 private:
  // What an operator's right sides end in.
  struct Results {
    bool has_lazy_constructor = false;
    std::vector<int> passed_arguments;  // These, or streams inside them.
  };

  bool is_lazy_constructor(SymbolId symbol);
  const std::vector<bool>& stream_kinds();
  const std::vector<SymbolId>& callees_of(SymbolId symbol);
  bool reaches(std::vector<SymbolId> from, SymbolId target, int calls);
  Results results_of(SymbolId symbol);
  void follow(const Rule& rule, Expression::Index node, Results& results);

  Store& store_;
  RuleBook& rules_;
  std::optional<std::vector<bool>> stream_kinds_;
  std::vector<int> uses_in_patterns_;
  absl::flat_hash_map<SymbolId, bool> is_unfoldable_;
  absl::flat_hash_map<SymbolId, bool> loops_;
  absl::flat_hash_map<SymbolId, std::vector<SymbolId>> callees_;
  absl::flat_hash_map<SymbolId, Results> results_;
  absl::flat_hash_map<SymbolId, std::uint32_t> equation_of_closure_;
  int depth_ = 0;
};

}  // namespace lazuli
