#include "api/builtins.h"

#include <absl/cleanup/cleanup.h>

#include <algorithm>

#include "api/module_state.h"

namespace lazuli::api {

void check_builtin(const std::string& name, const Builtin& function, const BuiltinTable& taken) {
  if (!function) throw Error(Error::Kind::Input, "the built-in " + quote(name) + " has no function");
  // The compiler has inline code for some of them, which would ignore the new function.
  constexpr std::string_view primitives[] = {"if", "equal", "not-equal", "sort-test", "true", "false"};
  if (taken.find(name) != nullptr || std::ranges::count(primitives, name) > 0)
    throw Error(Error::Kind::Input, "the built-in " + quote(name) + " is the prelude's; choose another name");
}

void add_builtins(BuiltinTable& table, const Builtins& builtins, const Options& options) {
  for (const auto& [name, builtin] : builtins) {
    if (name.starts_with("ocl.") || name.starts_with("model.")) {
      throw Error(Error::Kind::Input,
                  "the built-in " + quote(name) + " has a prefix of the OCL library's; choose another name");
    }
    check_builtin(name, builtin, table);
    table.add(name,
              [function = builtin, options](Store& store, SymbolId, std::span<const lazuli::Term> arguments) {
                const auto module = std::make_shared<Access::ModuleState>(store, options);
                const absl::Cleanup done = [&] { module->give_back(); };
                return module->call(function, arguments);
              });
  }
}

}  // namespace lazuli::api
