#pragma once

#include "include/lazuli/engine.h"
#include "include/lazuli/transform.h"

namespace lazuli::api {

// The one friend of the public classes, so that their headers name nothing else of the implementation.
struct Access {
  using ModuleState = Module::State;
  using TermState = Term::State;

  static Module module(std::shared_ptr<ModuleState> state) { return Module(std::move(state)); }
  static Term term(std::shared_ptr<TermState> state) { return Term(std::move(state)); }
  static const TermState& state_of(const Term& term) { return *term.state_; }
  static const std::shared_ptr<LoadedModel>& loaded(const Model& model) { return model.loaded_; }
  static Object object(std::shared_ptr<const LoadedModel> model, std::optional<std::uint32_t> id) {
    Object object;
    object.model_ = std::move(model);
    object.id_ = id;
    return object;
  }
  static const std::atomic<bool>* flag_of(const Cancellation& cancellation) {
    return cancellation.flag_.get();
  }
};

}  // namespace lazuli::api
