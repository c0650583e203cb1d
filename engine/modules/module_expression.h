#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/modules/instantiation.h"

namespace lazuli {

// Looks modules and views up by name. Both throw a Fault, at `span`, when there is none that can be used.
class Resolver {
 public:
  virtual ~Resolver() = default;
  virtual std::shared_ptr<const Presentation> presentation(const std::string& name, const Span& span) = 0;
  virtual std::shared_ptr<const View> view(const std::string& name, const Span& span) = 0;
};

// Evaluates the module expressions of one module or view.
class Scope {
 public:
  Scope(Resolver& resolver, Diagnostics& diagnostics) : resolver_(resolver), diagnostics_(diagnostics) {}

  // Reads `{X :: TRIV, Y :: TRIV}`, if it is next. The expressions that follow may use these parameters.
  void read_parameters(Cursor& cursor);
  const std::vector<Parameter>& parameters() const { return parameters_; }

  // Reads names, instantiations, renamings and sums. The result has no free parameters.
  std::shared_ptr<const Presentation> read_module(Cursor& cursor);
  std::shared_ptr<const Presentation> read_theory(Cursor& cursor);

 private:
  std::shared_ptr<const Presentation> read_sum(Cursor& cursor, int depth);
  std::shared_ptr<const Presentation> read_summand(Cursor& cursor, int depth);
  std::vector<Argument> read_arguments(Cursor& cursor, int depth);
  Argument read_argument(Cursor& cursor, int depth);

  Resolver& resolver_;
  Diagnostics& diagnostics_;
  std::vector<Parameter> parameters_;
};

}  // namespace lazuli
