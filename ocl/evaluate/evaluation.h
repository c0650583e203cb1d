#pragma once

#include <optional>
#include <span>

#include "ocl/evaluate/compiler.h"
#include "ocl/evaluate/value_sink.h"
#include "strategies/rewriter.h"

namespace lazuli::ocl {

// Runs the queries of one program, any number of times. Everything here may throw LimitReached.
class Evaluation {
 public:
  // The compiler and the program must outlive it, and the program must not grow meanwhile.
  Evaluation(const Compiler& compiler, const Program& program, const RewriterOptions& options);

  Rewriter& rewriter() { return rewriter_; }

  // The value of a query, with nothing read yet of a collection. It is valid until the next reduction.
  Term run(const Query& query, std::span<const Term> arguments = {});

  // Computes the rest of a value and tells it to the sink, with at most `take` elements of each collection.
  // What has been told can be collected as garbage. Throws Refusal at a term that no equation has reduced.
  void read(const Query& query, Term value, ValueSink& sink, std::optional<std::size_t> take = std::nullopt);

  // Nothing unless the value is invalid. One without a place of its own gets the query's.
  std::optional<Failure> failure_of(const Query& query, Term value);

 private:
  class Reader;

  // The constructors and operators that reading back needs.
  struct Symbols {
    explicit Symbols(const Builder& library);

    SymbolId yes, no, null, unlimited, real, text, literal, invalid, place, pair, tuple, part, map, end,
        failed, cell;
    SymbolId kind_of, kind_name, none, elements, entries, spelling;
    std::optional<SortId> type_sort;
  };

  const Program& program_;
  Symbols symbols_;
  Rewriter rewriter_;
};

}  // namespace lazuli::ocl
