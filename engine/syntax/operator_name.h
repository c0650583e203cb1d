#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/syntax/lexer.h"

namespace lazuli {

// The canonical name of an operator or sort written as these tokens: no backquotes, and a space only
// between two ordinary words, as in "if_then_else_fi", "_[_]", "a b" and "List{Nat}".
std::string operator_name(std::span<const Token> tokens);

// The tokens of a name's mixfix syntax, with "_" for each argument. They are views into the name.
std::vector<std::string_view> mixfix_tokens(std::string_view name);

// How many arguments the name has places for; 0 for a prefix operator.
int count_underscores(std::string_view name);

// The name as one token, as in "_`[_`]" and "a`b".
std::string backquoted(std::string_view name);

}  // namespace lazuli
