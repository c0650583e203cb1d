#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "engine/modules/translation.h"

namespace lazuli {

// How a module, or another theory, supplies what a theory asks for. It lists every sort and operator of the
// theory, also those that keep their names.
struct View {
  std::string name;
  std::vector<Parameter> parameters;
  std::shared_ptr<const Presentation> from;
  std::shared_ptr<const Presentation> to;
  std::map<std::string, std::string> sorts;
  std::vector<std::pair<OperatorName, OperatorImage>> operators;
};

}  // namespace lazuli
