#pragma once

// Call statements and external calls (rules 10, 11 and 19).

#include <map>
#include <string>

#include "mola/compile/names.h"

namespace lazuli::mola {

// A diagram or an external procedure, as its callers see it.
struct Callee {
  const syntax::Diagram* syntax = nullptr;
  const Scope* scope = nullptr;  // Its first slots are the parameters.
  std::size_t diagram = 0;
  ocl::TypePtr result;
  SymbolId symbol = no_symbol;  // An operator of an equation file,
  External function;            // or else a procedure of the embedding program.
};

using Callees = std::map<std::string, Callee>;

// These throw Refusal.
void find_external(Callee& callee, const Externals& externals);
void check_call(const syntax::Call& call, const Callees& callees, const Names& names, Program& program,
                Step& step);

// The names of the variables that a call may change.
std::vector<std::string> changed_by(const syntax::Call& call, const Callees& callees);

}  // namespace lazuli::mola
