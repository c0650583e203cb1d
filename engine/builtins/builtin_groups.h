#pragma once

#include <algorithm>
#include <initializer_list>

#include "engine/builtins/builtin_table.h"

namespace lazuli {

using Arguments = std::span<const Term>;

void add_integer_builtins(BuiltinTable& table);
void add_float_builtins(BuiltinTable& table);
void add_string_builtins(BuiltinTable& table);
void add_conversion_builtins(BuiltinTable& table);
void add_random_builtins(BuiltinTable& table);
void add_regex_builtins(BuiltinTable& table);

// Adds a function that is called only when its arguments are literals of these symbols.
template <typename Function>
void add_on_literals(BuiltinTable& table, const std::string& name, std::vector<SymbolId> literals,
                     Function function) {
  table.add(name,
            [literals = std::move(literals), function](Store& store, SymbolId symbol, Arguments arguments) {
              if (!std::ranges::equal(arguments, literals, {}, &Term::symbol)) return Term();
              if constexpr (std::is_invocable_v<Function, Store&, Arguments>) {
                return Term(function(store, arguments));
              } else {
                return Term(function(store, symbol, arguments));
              }
            });
}

// Adds `PREFIX.less` and its like, given a three-way comparison of two literals.
template <typename Compare>
void add_comparisons(BuiltinTable& table, const std::string& prefix, SymbolId literal, Compare compare) {
  const auto add = [&](const char* name, auto holds) {
    add_on_literals(table, prefix + name, {literal, literal}, [=](Store& store, Arguments arguments) {
      return store.boolean(holds(compare(store, arguments[0], arguments[1]), 0));
    });
  };
  add(".less", std::less<int>());
  add(".less-equal", std::less_equal<int>());
  add(".greater", std::greater<int>());
  add(".greater-equal", std::greater_equal<int>());
}

// Applies the constructor that has this metadata and the result kind of `caller`, whatever it was renamed to.
Term apply_marked(Store& store, SymbolId caller, std::string_view metadata,
                  std::initializer_list<Term> arguments = {});

// A position in a string as a FindResult, with npos for `notFound`.
Term find_result(Store& store, SymbolId caller, std::size_t position);

// A natural literal as an offset or length, where any that is too large means "past the end".
std::optional<std::size_t> to_size(const Store& store, Term integer);

}  // namespace lazuli
