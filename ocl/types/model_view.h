#pragma once

#include <span>
#include <string>
#include <vector>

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

  // An enumeration's literal (a path, or a HashName), or an object that a script has named.
  virtual CorePtr value_named(const Syntax& /*name*/, const Builder& /*builder*/) const { return nullptr; }

  // An attribute or navigation of a source that is no collection.
  virtual CorePtr property(const CorePtr& /*source*/, const Syntax& /*feature*/, const Builder& /*builder*/,
                           std::span<const CorePtr> /*qualifiers*/) const {
    return nullptr;
  }

  // For suggestions: the properties of a type, or with null the names that stand alone.
  virtual std::vector<std::string> names(const TypePtr& /*type*/) const { return {}; }
};

}  // namespace lazuli::ocl
