#include "strategies/compiler/sort_inference.h"

#include <algorithm>

namespace lazuli {

SortInference::SortInference(Store& store) : store_(store) {
  const Signature& signature = store.signature();
  const SortOrder& sorts = signature.sorts();
  for (int id = 0; id < sorts.kind_count(); ++id) {
    const Kind& kind = sorts.kind(id);
    SortSet& set = of_kind_.emplace_back();
    for (SortId sort = kind.error_sort + (store.has_kind_variables() ? 0 : 1); sort < kind.end; ++sort)
      set.add(sort);
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (SymbolId id = first_operator; id < signature.symbol_count(); ++id) {
      const Symbol& symbol = signature.symbol(id);
      if (of_kind_[symbol.range].contains(sorts.error_sort(symbol.range)) || is_total(symbol)) continue;
      of_kind_[symbol.range].add(sorts.error_sort(symbol.range));
      changed = true;
    }
  }
}

// Whether one declaration gives every application a sort.
bool SortInference::is_total(const Symbol& symbol) const {
  const SortOrder& sorts = store_.signature().sorts();
  auto takes_all = [&](SortId sort) {
    return of_kind_[sorts.kind_of(sort)].within(SortSet::at_or_below(sorts, sort));
  };
  return std::any_of(symbol.declarations.begin(), symbol.declarations.end(), [&](const Declaration& each) {
    return !sorts.is_error_sort(each.range) && std::all_of(each.domain.begin(), each.domain.end(), takes_all);
  });
}

SortSet SortInference::of_integers() const {
  const DataSyntax& data = store_.signature().data();
  SortSet set;
  for (SortId sort : {data.zero, data.positive, data.negative}) {
    if (sort != no_sort) set.add(sort);
  }
  return set;
}

SortId SortInference::widest_argument(SymbolId id, int index) const {
  const Symbol& symbol = store_.signature().symbol(id);
  const SortOrder& sorts = store_.signature().sorts();
  for (const Declaration& candidate : symbol.declarations) {
    auto is_below = [&](const Declaration& each) {
      return sorts.is_subsort(each.domain[index], candidate.domain[index]);
    };
    if (std::ranges::all_of(symbol.declarations, is_below)) return candidate.domain[index];
  }
  return sorts.error_sort(symbol.domain[index]);
}

std::shared_ptr<const SortDiagram> SortInference::diagram_of(SymbolId symbol,
                                                             std::span<const SortSet> arguments) const {
  std::vector<SortId> key;
  for (const SortSet& sorts : arguments) {
    std::ranges::copy(sorts.members(), std::back_inserter(key));
    key.push_back(no_sort);
  }
  std::shared_ptr<const SortDiagram>& diagram = diagrams_[{symbol, std::move(key)}];
  if (!diagram) diagram = std::make_shared<SortDiagram>(store_.signature(), symbol, arguments);
  return diagram;
}

SortSet SortInference::of_application(SymbolId id, std::span<const SortSet> arguments) const {
  const Signature& signature = store_.signature();
  const Symbol& symbol = signature.symbol(id);
  SortSet result;
  if (symbol.attributes.iterated) {
    for (SortSet step = arguments[0];;) {
      step = SortDiagram(signature, id, std::span(&step, 1)).results();
      if (step.within(result)) break;
      result.unite(step);
    }
  } else if (symbol.attributes.has_axioms()) {
    result = arguments[0];
    for (const SortSet& next : arguments.subspan(1)) {
      const std::array sides = {result, next};
      result = diagram_of(id, sides)->results();
      if (!symbol.attributes.has_identity() && !symbol.attributes.idempotent) continue;
      for (const SortSet& side : sides) result.unite(side);
    }
  } else {
    result = diagram_of(id, arguments)->results();
  }
  if (store_.statements().has_memberships() || symbol.attributes.associative) {
    for (SortId sort : result.members()) result.unite(SortSet::at_or_below(signature.sorts(), sort));
  }
  return result;
}

}  // namespace lazuli
