#pragma once

#include <cstdint>

namespace lazuli {

using SortId = std::uint16_t;
using KindId = std::uint16_t;
using SymbolId = std::uint32_t;

inline constexpr SortId no_sort = 0xFFFF;
inline constexpr KindId no_kind = 0xFFFF;

// A term's header has 20 bits for its symbol and 12 for its width.
inline constexpr SymbolId no_symbol = (1U << 20) - 1;
inline constexpr int max_arity = 4000;

// Every signature starts with these symbols. They head the terms that are data, not applications.
inline constexpr SymbolId integer_symbol = 0;
inline constexpr SymbolId float_symbol = 1;
inline constexpr SymbolId string_symbol = 2;
inline constexpr SymbolId quoted_id_symbol = 3;
inline constexpr SymbolId handle_symbol = 4;  // A number that means something to the embedding program.
inline constexpr SymbolId variable_symbol = 5;
inline constexpr SymbolId scratch_symbol = 6;  // The engine's own bookkeeping; never inside a term.
inline constexpr SymbolId first_operator = 7;

}  // namespace lazuli
