#pragma once

// What the names mean at one step: the elements of its own rule, and the references that its flows allow.

#include <map>
#include <set>
#include <string>

#include "mola/compile/scope.h"

namespace lazuli::mola {

// Everything here throws Refusal. A copy serves a NOT region, whose elements stay inside it.
class Names {
 public:
  Names(const Scope& scope, const Known& known, Diagnostics& warnings)
      : scope_(&scope), known_(&known), warnings_(&warnings) {}

  const Scope& scope() const { return *scope_; }

  // An element of the step's rule. One that is not usable yet has an `obstacle`, which says why.
  void add_own(SlotId slot, std::string obstacle = "") { own_[slot] = std::move(obstacle); }
  bool is_own(SlotId slot) const { return own_.contains(slot); }

  // Of an element, or of a reference to an object.
  SlotId object(const syntax::Name& name) const;

  // `self` is an element whose features need no name before them. `what` names the expression in an error.
  ocl::CorePtr check(const ocl::Syntax& expression, const ocl::TypePtr& type, const std::string& what,
                     std::optional<SlotId> self = std::nullopt) const;

 private:
  void require_value(SlotId slot, const Span& span) const;

  const Scope* scope_;
  const Known* known_;
  Diagnostics* warnings_;
  std::map<SlotId, std::string> own_;
  mutable std::set<SlotId> doubted_;
};

}  // namespace lazuli::mola
