#pragma once

#include <vector>

#include "mola/compile/roles.h"
#include "mola/compile/scope.h"

namespace lazuli::mola {

struct NewLink {
  Use from;
  Role role;
  Use to;
  Span span;
};

// The order in which to make a rule's new links: as written, but for its `after`s (rule 21). Throws Refusal.
std::vector<std::size_t> order_by_after_links(const syntax::Rule& rule, const std::vector<NewLink>& links,
                                              const Scope& scope);

}  // namespace lazuli::mola
