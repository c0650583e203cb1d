#pragma once

#include "engine/builtins/builtin_table.h"
#include "include/lazuli/engine.h"

namespace lazuli::api {

// Refuses a client's built-in that has no function, or a name that is taken.
void check_builtin(const std::string& name, const Builtin& function, const BuiltinTable& taken);

// Checks and adds a client's built-ins, for stores that no Module owns, such as those of OCL's evaluations.
void add_builtins(BuiltinTable& table, const Builtins& builtins, const Options& options);

}  // namespace lazuli::api
