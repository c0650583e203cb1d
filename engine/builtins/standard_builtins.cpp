#include "engine/builtins/builtin_groups.h"
#include "engine/store/integers.h"

namespace lazuli {

BuiltinTable standard_builtins() {
  BuiltinTable table;
  // Their equations compute these. The names only let the compiler take short cuts.
  for (const char* name : {"bool.and", "bool.or", "bool.xor", "bool.not", "bool.implies"}) {
    table.add(name, [](Store&, SymbolId, Arguments) { return Term(); });
  }
  add_integer_builtins(table);
  add_float_builtins(table);
  add_string_builtins(table);
  add_conversion_builtins(table);
  add_random_builtins(table);
  add_regex_builtins(table);
  return table;
}

Term apply_marked(Store& store, SymbolId caller, std::string_view metadata,
                  std::initializer_list<Term> arguments) {
  const Signature& signature = store.signature();
  const KindId kind = signature.symbol(caller).range;
  for (SymbolId id = first_operator; id < signature.symbol_count(); ++id) {
    const Symbol& symbol = signature.symbol(id);
    if (symbol.range == kind && symbol.domain.size() == arguments.size() &&
        symbol.declarations[0].metadata == metadata) {
      return store.apply(id, arguments);
    }
  }
  return {};
}

Term find_result(Store& store, SymbolId caller, std::size_t position) {
  if (position == std::string_view::npos) return apply_marked(store, caller, "result not-found");
  return store.integer(static_cast<std::int64_t>(position));
}

std::optional<std::size_t> to_size(const Store& store, Term integer) {
  if (sign_of(integer) < 0) return std::nullopt;
  return store.to_int64(integer).value_or(Term::max_small);
}

}  // namespace lazuli
