#include "api/builtins.h"
#include "api/module_state.h"
#include "engine/modules/catalogue.h"
#include "engine/modules/library.h"
#include "engine/modules/loader.h"
#include "engine/source/read_source.h"
#include "engine/syntax/parse_watch.h"

namespace lazuli::api {

struct Engine::State {
  void load(const SourcePtr& source) {
    const ParseWatch watch(rewriter_options(options).limits);
    Diagnostics diagnostics;
    loader.walk(source, diagnostics, [&](Item item) {
      if (item.form == Item::Form::Definition) {
        library.define(std::move(item), diagnostics);
      } else {
        library.obey_import_setting(item);
      }
      return true;
    });
    deliver(diagnostics, options);
  }

  Options options;
  Library library;
  Loader loader;
  Builtins builtins;
};

Engine::Engine(Options options) : state_(std::make_unique<State>()) { state_->options = std::move(options); }
Engine::Engine(Engine&& other) noexcept = default;
Engine& Engine::operator=(Engine&& other) noexcept = default;
Engine::~Engine() = default;

void Engine::load_file(const std::string& path) {
  guarded([&] {
    Diagnostics diagnostics;
    const SourcePtr source = read_source(path, diagnostics);
    deliver(diagnostics, state_->options);
    state_->load(source);
  });
}

void Engine::load_text(std::string_view text, const std::string& name) {
  guarded([&] { state_->load(source_of(name, text, state_->options)); });
}

void Engine::add_builtin(const std::string& name, Builtin function) {
  check_builtin(name, function, standard_builtins());
  state_->builtins[name] = std::move(function);
}

Module Engine::open(std::string_view name) {
  return guarded([&] {
    const ParseWatch watch(rewriter_options(state_->options).limits);
    Diagnostics diagnostics;
    const std::shared_ptr<const lazuli::Module> module = state_->library.flatten(name, diagnostics);
    deliver(diagnostics, state_->options);
    if (!module) throw Error(Error::Kind::Input, "the module " + quote(name) + " has errors");
    const Definition& definition = state_->library.catalogue().require({false, std::string(name)}, {});
    return Access::module(std::make_shared<Access::ModuleState>(module, definition.module->variables,
                                                                state_->builtins, state_->options));
  });
}

}  // namespace lazuli::api
