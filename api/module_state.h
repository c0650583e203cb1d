#pragma once

#include <map>

#include "api/access.h"
#include "api/boundary.h"
#include "engine/syntax/printer.h"

namespace lazuli::api {

struct Module::State : std::enable_shared_from_this<State> {
  State(const std::shared_ptr<const lazuli::Module>& module, VariableSorts variables,
        const Builtins& builtins, Options given);
  // For one call of a built-in, on the store of somebody else's reduction.
  State(Store& borrowed, Options given) : options(std::move(given)), is_reducing(true), store_(&borrowed) {}

  Store& store() const;  // Refuses once a borrowed store has been given back, or its own is spoilt.
  void give_back() { store_ = nullptr; }
  bool is_borrowed() const { return rewriter == nullptr; }

  TermParser& parser();
  Printer& printer();

  Term wrap(lazuli::Term term);
  lazuli::Term unwrap(const Term& term) const;  // Refuses a term of another module.
  lazuli::Term call(const Builtin& function, std::span<const lazuli::Term> arguments);

  // Runs one call of the interface, with limits of its own. Inside a built-in, it is part of the reduction.
  template <typename Work>
  auto job(const Work& work) {
    if (is_reducing) return work();
    return guarded([&] {
      store();
      try {
        rewriter->restart();
        // Only a reduction collects, and a client may build for ever without asking for one.
        rewriter->reduce(lazuli::Term::small(0));
        return work();
      } catch (const std::bad_alloc&) {
        // It may have come in the middle of a collection.
        store_ = nullptr;
        throw;
      }
    });
  }

  Options options;
  std::unique_ptr<Rewriter> rewriter;
  bool is_reducing = false;

 private:
  Store* store_ = nullptr;
  VariableSorts variables_;
  std::optional<TermParser> parser_;
  std::optional<Printer> printer_;
};

struct Term::State {
  State(std::shared_ptr<Access::ModuleState> owner, lazuli::Term term)
      : module(std::move(owner)), term_(term) {
    // Nothing is collected during a built-in's call, and a root could outlive a borrowed store.
    if (!module->is_borrowed()) root_.emplace(module->store(), term);
  }

  lazuli::Term get() const {
    module->store();
    return root_ ? root_->get() : term_;
  }

  std::shared_ptr<Access::ModuleState> module;  // Before the root, which lives in its store.

 private:
  lazuli::Term term_;
  std::optional<Root> root_;
};

}  // namespace lazuli::api
