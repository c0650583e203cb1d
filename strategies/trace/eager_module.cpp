#include "strategies/trace/eager_module.h"

namespace lazuli {

Module without_strategies(const Module& module) {
  const Signature& lazy = module.signature;
  Module eager{module.name, Signature(lazy.sorts()), module.statements};
  eager.signature.data() = lazy.data();
  // Declared in the same order, the operators keep their numbers, and so the statements their meaning.
  for (SymbolId id = first_operator; id < lazy.symbol_count(); ++id) {
    const Symbol& symbol = lazy.symbol(id);
    const SourcePtr& file = symbol.declarations.front().span.file;
    Attributes attributes = symbol.attributes;
    if (attributes.builtin.empty() && !(file && file->name() == "prelude/bool.maude"))
      attributes.strategy.clear();
    for (const Declaration& declaration : symbol.declarations)
      eager.signature.declare(symbol.name, declaration, attributes);
  }
  return eager;
}

}  // namespace lazuli
