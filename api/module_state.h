#pragma once

#include <map>

#include "api/access.h"
#include "api/boundary.h"
#include "engine/syntax/printer.h"

namespace lazuli::api {

struct Module::State : std::enable_shared_from_this<State> {
  State(const std::shared_ptr<const lazuli::Module>& module, const VariableSorts& variables,
        const std::map<std::string, Builtin>& builtins, Options given);

  Store& store() { return rewriter.store(); }

  Term wrap(lazuli::Term term);
  lazuli::Term unwrap(const Term& term) const;  // Refuses a term of another module.

  // Runs one call of the interface, with limits of its own. Inside a built-in, it is part of the reduction.
  template <typename Work>
  auto job(const Work& work) {
    if (is_reducing) return work();
    return guarded([&] {
      rewriter.restart();
      // Only a reduction collects, and a client may build for ever without asking for one.
      rewriter.reduce(lazuli::Term::small(0));
      return work();
    });
  }

  Options options;
  Rewriter rewriter;
  TermParser parser;
  Printer printer;
  bool is_reducing = false;

 private:
  std::shared_ptr<const BuiltinTable> table_of(const std::map<std::string, Builtin>& builtins);
};

struct Term::State {
  State(std::shared_ptr<Access::ModuleState> owner, lazuli::Term term)
      : module(std::move(owner)), root(module->store(), term) {}

  std::shared_ptr<Access::ModuleState> module;  // Before the root, which lives in its store.
  Root root;
};

}  // namespace lazuli::api
