#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>

#include "engine/store/store.h"

namespace lazuli {

// Computes an application whose eager arguments are in normal form, or returns no term to leave it to the
// operator's equations. The result may be suspended; the caller reduces it. An associative operator's
// function is given two arguments at a time. It must not start a reduction, and may throw LimitReached.
using BuiltinFunction = std::function<Term(Store& store, SymbolId symbol, std::span<const Term> arguments)>;

// The functions that `metadata "builtin NAME"` attaches to operators. The compiler itself supplies "if",
// "equal", "not-equal" and "sort-test", and has inline code for the common cases of "bool.and", "bool.or",
// "bool.xor", "bool.not", "bool.implies", and of "integer." followed by successor, negate, add, subtract,
// multiply, quo, rem, less, less-equal, greater, greater-equal, abs, sd, min or max.
class BuiltinTable {
 public:
  void add(std::string name, BuiltinFunction function) { functions_[std::move(name)] = std::move(function); }

  const BuiltinFunction* find(std::string_view name) const {
    auto found = functions_.find(name);
    return found == functions_.end() ? nullptr : &found->second;
  }

 private:
  std::map<std::string, BuiltinFunction, std::less<>> functions_;
};

// Everything that the prelude needs. An embedding program adds its own functions to this.
BuiltinTable standard_builtins();

}  // namespace lazuli
