#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ocl/syntax/refusal.h"
#include "ocl/syntax/tree.h"
#include "ocl/types/core.h"

namespace lazuli::ocl {

// What the checker asks of a model. This class answers for no model at all. Each function returns null for a
// name that it does not know, and may throw Refusal for one that it knows to be misused.
class ModelView {
 public:
  virtual ~ModelView() = default;

  // The class, enumeration or data type with this Feature's path.
  virtual TypePtr type_named(const Syntax& /*name*/) const { return nullptr; }

  // An enumeration's literal (a path, or a HashName).
  virtual CorePtr value_named(const Syntax& /*name*/, const Builder& /*builder*/) const { return nullptr; }

  // The enumerations that have a literal of this name.
  virtual std::vector<TypePtr> enumerations_with(const std::string& /*literal*/) const { return {}; }

  // Checks an operand, which must be of the type.
  using CheckOperand = std::function<CorePtr(const Syntax&, const TypePtr&)>;

  // An attribute or navigation of a source that is no collection.
  virtual CorePtr property(const CorePtr& /*source*/, const Syntax& /*feature*/,
                           const CheckOperand& /*check*/) const {
    return nullptr;
  }

  // The same call in the state before the operation that a postcondition speaks of.
  virtual CorePtr at_pre(const Syntax& syntax, const CorePtr& /*call*/) const {
    type_error(syntax.focus, "`@pre` has a meaning only in a postcondition");
  }

  // Whether every class has finitely many objects.
  virtual bool is_finite() const { return false; }

  // For suggestions: the properties of a type, or with null the names that stand alone.
  virtual std::vector<std::string> names(const TypePtr& /*type*/) const { return {}; }
};

}  // namespace lazuli::ocl
