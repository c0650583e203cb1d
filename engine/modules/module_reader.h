#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/modules/module_expression.h"
#include "engine/modules/reader.h"
#include "engine/syntax/term_parser.h"

namespace lazuli {

struct ElaboratedModule {
  std::shared_ptr<const Presentation> presentation;
  Signature signature;
  VariableSorts variables;
};

// Elaborates a module or theory. A faulty declaration is reported and left out. A fault that leaves no
// meaning, such as an import that fails, gives null or throws a Fault.
std::unique_ptr<ElaboratedModule> elaborate_module(Item item,
                                                   const std::vector<std::string>& automatic_imports,
                                                   Resolver& resolver, Diagnostics& diagnostics);

}  // namespace lazuli
