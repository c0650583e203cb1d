#pragma once

#include <string_view>

#include "engine/signature/signature.h"

namespace lazuli {

// Whether overloads such as `op s_ : Zero -> One` give some numerals a sort that their sign does not tell.
bool refines_integers(const Signature& signature);

// The sort of a numeral, which stands for `s_` iterated on 0, perhaps under `-_`.
SortId integer_sort(const Signature& signature, std::string_view decimal);

}  // namespace lazuli
