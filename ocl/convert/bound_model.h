#pragma once

#include "ocl/binding/definitions.h"
#include "ocl/binding/model_access.h"

namespace lazuli::ocl {

// What it takes to check OCL against a model's classes, without running any.
class BoundModel {
 public:
  explicit BoundModel(const model::Model& model);

  const Binding& binding() const { return binding_; }

  // Checks the derivations and operations, so that the binding knows which are broken.
  void define();

 private:
  ModelTypes types_;
  ModelAccess access_;
  Compiler compiler_;
  Binding binding_;
  Definitions definitions_;
};

}  // namespace lazuli::ocl
