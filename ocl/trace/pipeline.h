#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "ocl/trace/origins.h"
#include "strategies/trace/event.h"
#include "strategies/trace/painter.h"
#include "strategies/trace/sharing.h"

namespace lazuli::ocl {

// The coarse view of a query: the elements that each stage yields, the values of the iterators' bodies, and
// the elements that a stage keeps in its tables. An element is often evaluated long after it has passed, or
// never, so the rows are complete only at the end.
class Pipeline {
 public:
  // Is asked before each row is added, with the text of its stage. It may throw.
  using Admission = std::function<bool(std::string_view)>;

  Pipeline(Store& store, const Builder& library, Painter& painter, const Origins& origins,
           const Sharing& sharing, Admission admits);

  // These follow the Observer's functions.
  void descend() { frames_.push_back(visited_.size()); }
  void visit(Term term);
  void rewrite(Term redex, Term result);
  void ascend(Term normal_form);

  std::vector<TraceEvent> rows() const;

 private:
  struct Row {
    Span stage;
    std::string before;
    std::string element;
    std::string after;
  };

  void add(Span stage, std::string before, Term element, std::string after);
  std::string text_of(Term value);
  std::string buffer_text(Term table);

  Store& store_;
  const Builder& library_;
  Painter& painter_;
  const Origins& origins_;
  const Sharing& sharing_;
  Admission admits_;
  SymbolId cell_;
  SymbolId table_;
  SymbolId apply_;
  SymbolId step_;

  std::vector<Row> rows_;
  absl::flat_hash_set<std::pair<Term, Term>> seen_cells_;
  absl::flat_hash_map<Term, std::vector<std::size_t>> awaited_;  // Unevaluated elements, and their rows.
  absl::flat_hash_map<std::size_t, bool> is_swapped_;            // By the instance of an intersection.
  std::vector<Term> visited_;
  std::vector<std::size_t> frames_;  // Where each frame's part of `visited_` begins.
  std::vector<std::pair<std::size_t, Term>>
      bodies_;  // The calls that are running, with their frames' depths.
};

}  // namespace lazuli::ocl
