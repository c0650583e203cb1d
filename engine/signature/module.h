#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/signature/expression.h"
#include "engine/signature/signature.h"
#include "engine/source/source_file.h"

namespace lazuli {

// A pattern's variables may lie this deep, and it may have this many nodes that are not ground.
inline constexpr int max_pattern_size = 2000;

struct Condition {
  enum class Form {
    Equal,    // left = right; a bare Boolean term has `true` on the right.
    Match,    // left := right
    HasSort,  // left : sort
  };
  Form form = Form::Equal;
  Expression left;
  Expression right;
  SortId sort = no_sort;
};

// An equation, or a membership when `sort` is set. Unless it is `nonexec`, every variable is bound, by
// the left side or by a Match condition, before it is used.
struct Statement {
  Expression left;
  Expression right;
  SortId sort = no_sort;
  std::vector<Condition> conditions;
  std::string label;
  std::string metadata;
  bool otherwise = false;
  bool executable = true;
  Span span;

  bool is_membership() const { return sort != no_sort; }
};

// A module with everything that it imports. A copy shares symbols and statements with the original, which
// is how a query extends a library.
struct Module {
  std::string name;
  Signature signature;
  std::vector<std::shared_ptr<const Statement>> statements;  // In the order in which they are tried.
};

}  // namespace lazuli
