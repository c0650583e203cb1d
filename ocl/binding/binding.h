#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "ocl/binding/model_types.h"
#include "ocl/evaluate/compiler.h"
#include "ocl/model/model.h"

namespace lazuli::ocl {

// What the OCL front end knows of a metamodel: its types, and an operator for each operation and computed
// feature. `Definitions` fills it in, and then it does not change.
struct Binding {
  const model::Model& model;
  const model::Metamodel& metamodel;
  const ModelTypes& types;
  const Compiler& compiler;
  bool is_finite = true;  // No equations make objects.

  std::vector<TypePtr> feature_types;  // Null where the type has an error, which `errors_in_types` has.
  std::map<model::FeatureId, Refusal> errors_in_types;
  std::vector<OperationPtr> computed;    // For each feature; null where it is read from the store.
  std::vector<OperationPtr> operations;  // For each operation; null where its signature has an error.

  // The twin of each operator that reads the model, which reads the state that `@pre` sees.
  std::map<SymbolId, SymbolId> former;

  // The definitions that cannot be called, and what each of the others calls whatever its source is.
  std::map<SymbolId, Refusal> broken;
  std::map<SymbolId, std::set<SymbolId>> calls;

  const Builder& builder() const { return compiler.builder(); }

  // Throws Refusal if the type has an error.
  const TypePtr& type_of(model::FeatureId id) const {
    if (!feature_types[id]) throw errors_in_types.at(id);
    return feature_types[id];
  }
};

// The model as OCL sees it from one package, or from none.
class ModelScope : public ModelView {
 public:
  explicit ModelScope(const Binding& binding, model::PackageId home = model::no_id,
                      bool is_postcondition = false)
      : binding_(binding), metamodel_(binding.metamodel), home_(home), is_postcondition_(is_postcondition) {}

  // Where the OCL of a class stands.
  static ModelScope of_class(const Binding& binding, model::ClassifierId id, bool is_postcondition = false) {
    return ModelScope(binding, binding.metamodel.classifiers[id].package, is_postcondition);
  }

  const Binding& binding() const { return binding_; }

  // Its queries then keep nothing for a next call.
  void expect_one_call() { is_repeated_ = false; }

  // More names for suggestions.
  void suggest_also(std::function<std::vector<std::string>()> names) { more_names_ = std::move(names); }

  // It refers to this scope.
  Checker checker(Diagnostics& warnings) const;

  // These throw Refusal.
  TypePtr resolve(const model::TypeUse& type) const;
  SyntaxPtr parse(const Span& expression) const;

  // Adds an operator for an expression to a copy of the compiler's program. `check` makes its Core.
  using Check = std::function<CorePtr(Checker&)>;
  Query compile(Program& program, std::span<const Parameter> parameters, const Span& span,
                Diagnostics& warnings, const Check& check) const;

  model::LiteralId literal_named(const Syntax& name) const;                         // Or no_id.
  model::FeatureId feature_meant(const Type& source, const Syntax& feature) const;  // Or no_id.

  TypePtr type_named(const Syntax& name) const override;
  CorePtr value_named(const Syntax& name, const Builder& builder) const override;
  std::vector<TypePtr> enumerations_with(const std::string& literal) const override;
  CorePtr property(const CorePtr& source, const Syntax& feature, const CheckOperand& check) const override;
  CorePtr at_pre(const Syntax& syntax, const CorePtr& call) const override;
  bool is_finite() const override { return binding_.is_finite; }
  std::vector<std::string> names(const TypePtr& type) const override;

 private:
  std::vector<model::FeatureId> features_named(const Type& source, const Syntax& feature) const;
  model::FeatureId choose(std::vector<model::FeatureId> features, const Syntax& syntax,
                          bool& used_qualifier) const;
  CorePtr implicit_opposite(const CorePtr& source, const Syntax& feature) const;
  void require_postcondition(const Span& span) const;

  const Binding& binding_;
  const model::Metamodel& metamodel_;
  model::PackageId home_;
  bool is_postcondition_;
  bool is_repeated_ = true;
  std::function<std::vector<std::string>()> more_names_;
};

}  // namespace lazuli::ocl
