#pragma once

#include <functional>

#include "ocl/binding/binding.h"

namespace lazuli::ocl {

// Compiles a metamodel's operations and computed features to equations. A mistake in one spoils only the
// expressions that call it.
class Definitions {
 public:
  Definitions(Binding& binding, Compiler& compiler)
      : binding_(binding), metamodel_(binding.metamodel), compiler_(compiler) {}

  // Gives each an operator and enters the operations in the catalog, so that all may call each other.
  void declare();

  // Adds their equations, and returns their errors.
  std::vector<Diagnostic> define(Diagnostics& warnings);

 private:
  // A body for the objects of one class. The most specific comes first.
  struct Alternative {
    model::ClassifierId type;
    CorePtr value;
  };

  std::shared_ptr<Operation> declare(const std::string& name, model::ClassifierId owner,
                                     std::vector<Slot> parameters, TypePtr result, const Span& span);
  void declare_feature(model::FeatureId id);
  void declare_operation(model::OperationId id);
  void define_feature(model::FeatureId id, Diagnostics& warnings);
  void define_operation(model::OperationId id, Diagnostics& warnings);
  CorePtr own_body(const model::Operation& operation, const Operation& declared, const Function& function,
                   Diagnostics& warnings);
  std::vector<Alternative> overrides_of(model::OperationId id, const Function& function) const;
  CorePtr attempt(const Operation& operation, const std::function<CorePtr()>& build);
  void finish(Function function, std::vector<Alternative> alternatives);
  CorePtr reading_former_state(const Core& node) const;

  Binding& binding_;
  const model::Metamodel& metamodel_;
  Compiler& compiler_;
  bool needs_former_ = false;
  std::vector<Function> functions_;
  std::vector<Diagnostic> errors_;
};

// Checks what defines a feature or result of this type. As in Eclipse and USE, a collection of another kind
// is converted, and an object of a wider class is cast.
CorePtr check_definition(Checker& checker, const Binding& binding, const Syntax& syntax, const TypePtr& type,
                         const std::string& what);

// The value of a role of a derived association, of one that is a union, or of one that others redefine.
CorePtr computed_role(const Binding& binding, model::FeatureId id, const VariablePtr& self,
                      Diagnostics& warnings);

// Throws Refusal if evaluating the expression may call a definition that has an error.
void refuse_broken_calls(const Binding& binding, const Core& expression);

}  // namespace lazuli::ocl
