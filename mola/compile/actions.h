#pragma once

// The part of a rule that changes the model or the variables (rules 13, 17, 18 and 21).

#include "mola/compile/names.h"

namespace lazuli::mola {

// The names have the rule's elements, as its pattern left them. Throws Refusal.
Actions check_actions(const syntax::Rule& rule, Names names, Program& program, Diagnostics& warnings);

// Warns of each mandatory attribute of a created object that no assignment of the program gives a value.
void warn_of_unset_attributes(const Program& program, const model::Metamodel& metamodel,
                              Diagnostics& warnings);

}  // namespace lazuli::mola
