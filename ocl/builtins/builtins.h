#pragma once

// The C++ behind the library's `metadata "builtin ocl..."`. All but the regular expressions are twins: faster
// ways to the answers that the operators' equations give.

#include "engine/builtins/builtin_table.h"
#include "ocl/types/core.h"

namespace lazuli::ocl {

// The functions remember symbols of the builder's signature, so they serve it and its extensions only.
void add_table_twins(BuiltinTable& table, const Builder& library);
void add_string_twins(BuiltinTable& table);
void add_regex_builtins(BuiltinTable& table, const Builder& library);

}  // namespace lazuli::ocl
