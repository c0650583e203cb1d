#pragma once

// A procedure for a whole nest of calls, such as `count(select(odd, upto(_, _)), _)`, in which the compiler
// sees the producers of a stream beside its consumer, and the closures that they run. See fusion.h.

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "strategies/compiler/bytecode.h"

namespace lazuli {

class ExpressionCompiler;

// The nest in prefix order. It is no term, because a stored call would keep its result alive.
struct Nest {
  struct Part {
    enum class Form : std::uint8_t { Operator, Constant, Parameter };
    Form form;
    std::uint64_t value;  // A symbol, a kept term or a parameter's number.
    // Of a parameter.
    bool is_normal = false;
    SortId sort = no_sort;

    auto operator<=>(const Part&) const = default;  // NOLINT(modernize-use-nullptr): a false finding.
  };

  std::vector<Part> parts;

  SymbolId top() const { return static_cast<SymbolId>(parts.front().value); }
};

// Numbers the nests of a program. Each is compiled when it is first called, and may then ask for others.
class Specialisations {
 public:
  static constexpr std::size_t capacity = 4096;

  explicit Specialisations(ProcedureId first) : first_(first) {}

  bool has(ProcedureId id) const { return id >= first_; }
  const Nest& operator[](ProcedureId id) const { return entries_[id - first_].nest; }

  // Nothing once the nests that stem from one call have become too many, as when they keep growing.
  std::optional<ProcedureId> find_or_add(Nest nest, ProcedureId caller);

 private:
  struct Entry {
    Nest nest;
    std::size_t origin;
    int descendants = 0;
  };

  ProcedureId first_;
  std::deque<Entry> entries_;
  std::map<std::vector<Nest::Part>, ProcedureId> ids_;
};

// Whether an eager argument is a producer that the application could consume without its being built.
bool consumes_producer(ExpressionCompiler& expressions, Term application);
// Whether the application is a loop that is given a closure or a producer.
bool carries_code(ExpressionCompiler& expressions, Term application);

// Reduces the application by calling a procedure for its nest, or else its operator's own.
Operand reduce_specialised(ExpressionCompiler& expressions, Term application, bool is_tail);

// Declares the procedure's arguments, and gives the nest over them.
Term receive_nest(ExpressionCompiler& expressions, const Nest& nest);

}  // namespace lazuli
