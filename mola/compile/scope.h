#pragma once

// The names of one diagram: its parameters, variables and elements (rules 7, 10, 12 and 18).

#include <absl/container/flat_hash_map.h>
#include <absl/functional/function_ref.h>

#include <optional>
#include <string>
#include <vector>

#include "mola/program.h"
#include "mola/syntax/tree.h"
#include "ocl/binding/binding.h"

namespace lazuli::mola {

// Whether the flows to a step have given an element a value.
enum class Knowledge : std::uint8_t { Never, Deleted, Perhaps, Sure };
using Known = std::vector<Knowledge>;  // By slot.

class Scope {
 public:
  enum class Kind { In, InOut, Variable, Element };

  struct Entry {
    Kind kind;
    Span span;
    ocl::VariablePtr variable;  // It has the name and the type.
  };

  // Reports each declaration that has an error.
  Scope(const ocl::Binding& binding, const syntax::Diagram& diagram, Diagnostics& diagnostics);

  const ocl::Binding& binding() const { return model_.binding(); }
  std::size_t size() const { return entries_.size(); }
  const Entry& operator[](SlotId slot) const { return entries_[slot]; }
  const ocl::TypePtr& type_of(SlotId slot) const { return entries_[slot].variable->type; }
  std::optional<SlotId> find(const std::string& name) const;
  std::optional<SlotId> find(const ocl::VariablePtr& variable) const;

  // It refers to this scope, and has none of its names yet.
  ocl::Checker checker(Diagnostics& warnings) const;

  // These throw Refusal.
  SlotId require(const syntax::Name& name) const;
  SlotId require_variable(const syntax::Name& name) const;  // One that may be assigned.
  ocl::TypePtr class_named(const ocl::Syntax& type) const;
  ocl::TypePtr variable_type(const ocl::Syntax& type) const;

 private:
  void declare(const syntax::Name& name, Kind kind, const ocl::TypePtr& type);
  void declare_elements(const syntax::Rule& rule, Diagnostics& diagnostics);

  ocl::ModelScope model_;
  std::vector<Entry> entries_;
  absl::flat_hash_map<std::string, SlotId> slots_;
};

// Visits the statements, and those inside them.
void for_each_statement(const std::vector<syntax::Statement>& statements,
                        absl::FunctionRef<void(const syntax::Statement&)> visit);

// Reports a Refusal instead of throwing it, so that one run shows many errors. Returns whether there was
// none.
bool attempt(Diagnostics& diagnostics, absl::FunctionRef<void()> work);

}  // namespace lazuli::mola
