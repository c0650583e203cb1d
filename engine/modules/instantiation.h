#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/modules/view.h"

namespace lazuli {

// Makes the parameter `name :: theory`.
Parameter make_parameter(const std::string& name, const std::shared_ptr<const Presentation>& theory);

// The sorts that a theory asks for, as opposed to those of the modules that it imports.
std::vector<std::string> theory_sorts(const Presentation& theory);

// A view, or else a parameter of the enclosing module or view.
struct Argument {
  std::shared_ptr<const View> view;
  const Parameter* parameter = nullptr;
  bool mentions_parameter = false;
  Span span;

  const std::string& name() const { return view ? view->name : parameter->name; }
};

// Both throw a Fault, at `span` or at an argument, when the arguments do not fit the parameters.
Presentation instantiate(const Presentation& module, const std::vector<Argument>& arguments,
                         const Span& span);
View instantiate(const View& view, const std::vector<Argument>& arguments, const Span& span);

}  // namespace lazuli
