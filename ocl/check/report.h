#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "engine/source/diagnostic.h"
#include "ocl/binding/objects.h"

namespace lazuli::ocl {

// One step of an explanation, from the invariant down to the values that decided it.
struct Reason {
  enum class Kind {
    Part,     // `expression`, a part of the invariant, has the wrong `value`.
    Witness,  // The iterator's variable `expression` has the `value` that decides it.
    Operand,  // `expression` has the `value` that was compared.
    Invalid,  // `expression` is where an invalid arose, and `value` says why.
  };
  Kind kind = Kind::Part;
  std::string expression;
  std::string value;
  Span span;
};

struct Violation {
  enum class Value { False, Null, Invalid };
  Subject subject;
  Value value = Value::False;
  std::string message;  // The invariant's own, if it has one.
  std::vector<Reason> reasons;
};

// What the verdicts of an invariant took, without their explanations.
struct Effort {
  std::uint64_t rewrites = 0;
  std::vector<std::uint64_t> calls;  // Of the body of each of its iterators.

  Effort& operator+=(const Effort& other);
};

struct InvariantResult {
  std::string name;  // As in "Person::adult".
  Span span;
  std::size_t checked = 0;
  std::vector<Violation> violations;
  std::optional<Diagnostic> error;  // Why it was not checked, or not on all of its objects.
  bool reached_limit = false;
  std::vector<IteratorSite> iterators;
  Effort effort;  // Only if it was asked for.
};

// A broken multiplicity, containment or other rule of the metamodel.
struct StructureFault {
  std::string rule;  // One word, such as "multiplicity".
  Subject subject;
  std::string message;
};

// Part `index` of `count`, from 1.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;

  bool holds(std::size_t position) const { return position % count == index - 1; }
};

struct Timing {
  double load_milliseconds = 0;
  double check_milliseconds = 0;
};

struct Report {
  std::vector<InvariantResult> invariants;
  std::vector<StructureFault> structure;
  std::vector<InvariantResult> conditions;  // The pre- and postconditions that scripts met.
  std::vector<Diagnostic> errors;           // Those that belong to no invariant.
  bool structure_reached_limit = false;
  std::size_t objects = 0;
  std::size_t objects_in_all_shards = 0;
  Shard shard;
  std::optional<Timing> timing;  // With it, JSON has the efforts too.

  std::size_t invariants_checked() const;
  std::size_t evaluations() const;
  std::size_t violations() const;  // Of invariants and conditions.
  std::size_t error_count() const;
  std::uint64_t rewrites() const;
  bool reached_limit() const;
  std::string summary() const;  // One sentence.
};

// As in "`age >= 18` is false".
std::string describe(const Reason& reason);

// As in "p3 violates Person::adult".
std::string headline(const InvariantResult& invariant, const Violation& violation);

// "file:line:column", or nothing for no place.
std::string place_of(const Span& span);

// The expression's text on one line, cut short if it is long.
std::string excerpt(const Span& span);

// For a command that makes no report: a warning for each condition that failed or has an error.
void warn_of_conditions(const std::vector<InvariantResult>& conditions, Diagnostics& diagnostics);

void write_text(const Report& report, std::ostream& out, bool colour);
void write_statistics(const Report& report, const Timing& timing, std::ostream& out);
void write_json(const Report& report, std::ostream& out);
void write_junit(const Report& report, std::ostream& out);
void write_sarif(const Report& report, std::ostream& out, const std::string& version);

}  // namespace lazuli::ocl
