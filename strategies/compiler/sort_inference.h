#pragma once

#include <map>
#include <memory>
#include <span>
#include <vector>

#include "engine/signature/sort_set.h"
#include "engine/store/store.h"

namespace lazuli {

// What the signature proves of sorts before anything runs, so that their checks can be left out.
class SortInference {
 public:
  explicit SortInference(Store& store);

  // The sorts of any term of the kind. The kind's own is among them only if a term can lack a sort.
  const SortSet& of_kind(KindId kind) const { return of_kind_[kind]; }
  SortSet of_integers() const;

  // The greatest sort that the operator's declarations give an argument, or else its kind's.
  SortId widest_argument(SymbolId symbol, int index) const;

  // The least sort of an application, given what sorts its arguments may have.
  std::shared_ptr<const SortDiagram> diagram_of(SymbolId symbol, std::span<const SortSet> arguments) const;

  // The sorts of an application that is built, modulo the axioms, and not reduced.
  SortSet of_application(SymbolId symbol, std::span<const SortSet> arguments) const;

 private:
  bool is_total(const Symbol& symbol) const;

  Store& store_;
  std::vector<SortSet> of_kind_;
  mutable std::map<std::pair<SymbolId, std::vector<SortId>>, std::shared_ptr<const SortDiagram>> diagrams_;
};

}  // namespace lazuli
