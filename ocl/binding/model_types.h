#pragma once

#include <absl/container/flat_hash_map.h>

#include <string>
#include <vector>

#include "ocl/desugar/program.h"
#include "ocl/model/metamodel.h"
#include "ocl/syntax/tree.h"

namespace lazuli::ocl {

// A metamodel's classifiers as OCL's types.
class ModelTypes {
 public:
  explicit ModelTypes(const model::Metamodel& metamodel);

  const TypePtr& of(model::ClassifierId id) const { return types_[id]; }

  // Terms know a class or enumeration by a name that no other has: its own, or else its qualified one.
  const std::string& name_of(model::ClassifierId id) const { return names_[id]; }
  model::ClassifierId class_named(std::string_view name) const;  // Or no_id.

  // What a path means to OCL that stands in the package `home`, which may be no_id. Throws Refusal when that
  // is ambiguous, and returns no_id when it is nothing.
  model::ClassifierId find(const std::vector<std::string>& path, model::PackageId home,
                           const Span& span) const;

  // Adds the equations that tell the library of each type's supertypes, features and instances.
  void describe(Program& program, const Builder& builder) const;

 private:
  const model::Metamodel& metamodel_;
  std::vector<TypePtr> types_;
  std::vector<std::string> names_;
  absl::flat_hash_map<std::string, model::ClassifierId> by_name_;
};

}  // namespace lazuli::ocl
