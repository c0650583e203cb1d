#pragma once

// The part of a rule that matches, with its names resolved (rules 6 to 8, 15 and 20).

#include <vector>

#include "mola/compile/names.h"
#include "mola/compile/roles.h"

namespace lazuli::mola {

struct Pattern {
  struct Node {
    ocl::VariablePtr variable;
    Span span;
    bool is_start = false;
  };

  struct Edge {
    ocl::VariablePtr from;
    Role role;
    ocl::VariablePtr to;
    Span span;
    syntax::Order order = syntax::Order::None;
    bool is_check = false;
  };

  std::vector<Node> nodes;  // The elements to find. All other variables have their values already.
  std::vector<Edge> edges;
  std::vector<ocl::VariablePtr> may_be_null;  // References that fail the pattern's links if they are.
  std::vector<ocl::CorePtr> conditions;
  std::vector<Pattern> forbidden;

  bool is_empty() const { return nodes.empty() && edges.empty() && conditions.empty() && forbidden.empty(); }
};

struct RulePattern {
  Pattern pattern;
  std::vector<Use> references;  // Those that must hold an object.
};

// Adds the rule's elements to the names. Throws Refusal.
RulePattern check_pattern(const syntax::Rule& rule, bool has_loop_variable, Names& names);

}  // namespace lazuli::mola
