#pragma once

#include <string>
#include <vector>

#include "ocl/convert/ecore_plan.h"

namespace lazuli::ocl {

// Where an expression stands.
struct Setting {
  model::ClassifierId context = model::no_id;
  std::vector<Parameter> parameters;
  bool is_postcondition = false;
};

// An expression of a USE model as it reads over the planned Ecore classes: with their names for features,
// and in OCL 2.4's spellings. All else stays as it was written. Throws Refusal.
std::string standard_ocl(const Binding& source, const EcorePlan& plan, const std::string& text,
                         const Setting& setting);

}  // namespace lazuli::ocl
