#pragma once

// Builds the terms that read a feature. ocl-spec/model.maude gives their meaning.

#include "ocl/binding/binding.h"

namespace lazuli::ocl {

// Whether only OCL can tell what a feature holds: it is derived, or includes other roles.
bool is_computed(const model::Metamodel& metamodel, model::FeatureId feature);

class Navigation {
 public:
  // An invalid that arises gets the span. With `former`, the terms read the state that `@pre` sees.
  explicit Navigation(const Binding& binding, Span span = {}, bool former = false)
      : binding_(binding),
        metamodel_(binding.metamodel),
        builder_(binding.builder()),
        span_(std::move(span)),
        former_(former) {}

  CorePtr read(const CorePtr& source, model::FeatureId id) const;
  CorePtr read_stored(const CorePtr& source, model::FeatureId id) const;  // Even if it is computed.
  CorePtr read_qualified(const CorePtr& source, model::FeatureId id,
                         const std::vector<CorePtr>& qualifiers) const;

  // The objects whose reference holds the source, as a Set; or the one, for a containment.
  CorePtr read_backwards(const CorePtr& source, model::FeatureId id) const;

  CorePtr instances(model::ClassifierId type) const;
  CorePtr is_instance(const CorePtr& source, model::ClassifierId type) const;
  CorePtr choose(const CorePtr& condition, const CorePtr& yes, const CorePtr& no) const;
  CorePtr null() const;
  CorePtr body(const VariablePtr& variable, const CorePtr& expression) const;

  // All that some values or collections hold, each once, as the collection or the one value of this type.
  CorePtr gather(const std::vector<CorePtr>& parts, const TypePtr& type) const;

  // An application whose result is finite if the model is.
  CorePtr apply(std::string_view name, std::vector<CorePtr> children, TypePtr type) const;

  // The terms that name a feature and a class, with their numbers.
  CorePtr feature(model::FeatureId id) const;
  CorePtr numbered_class(model::ClassifierId id) const;
  static model::FeatureId feature_of(const Core& term) { return std::stoul(term.children[1]->text); }

 private:
  const Binding& binding_;
  const model::Metamodel& metamodel_;
  const Builder& builder_;
  Span span_;
  bool former_;
};

}  // namespace lazuli::ocl
