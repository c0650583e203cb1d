#pragma once

#include <span>
#include <string>

#include "engine/syntax/grammar.h"

namespace lazuli {

// What the grammar sees at one place: usually one token, but several for `X:List{Nat}` or `.[Nat]`.
struct Word {
  Grammar::Id spelling = Grammar::unknown_terminal;     // The terminal with this very text.
  Grammar::Id token_class = Grammar::unknown_terminal;  // Its class, such as the strings.
  std::uint32_t length = 1;                             // In tokens.
  SortId sort = no_sort;                                // Of an inline variable or a qualifier.

  bool is(Grammar::Id terminal) const { return spelling == terminal || token_class == terminal; }
  bool is_unknown() const {
    return spelling == Grammar::unknown_terminal && token_class == Grammar::unknown_terminal;
  }
};

// The word that starts at tokens[at]; past the last token, the end of the phrase.
Word read_word(const Grammar& grammar, std::span<const Token> tokens, std::size_t at);

// The text without its backquotes, as operators, sorts and variables are named.
std::string unquoted_name(std::string_view text);

// Where the colon stands that parts an inline variable from its sort, or npos.
std::size_t sort_colon(std::string_view token);

}  // namespace lazuli
