#pragma once

#include <string>
#include <string_view>

namespace lazuli {

// Names the first character of the text that typesetting puts in the place of a typed one, and says what to
// type, as in "a typeset arrow; type -> (was it pasted from a PDF?)". Empty when there is none.
std::string typeset_character_in(std::string_view text);

// The end of a message about a string that is never closed, if a curly quote in its text was meant to.
std::string curly_quote_in(std::string_view string);

}  // namespace lazuli
