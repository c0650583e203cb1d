#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// The words that start and end the parts of a file. None is reserved: a keyword counts only where a part
// may start.
namespace lazuli::keywords {

using List = std::span<const std::string_view>;

inline constexpr std::string_view definitions[] = {"fmod", "fth", "view", "mod", "th",
                                                   "omod", "oth", "smod", "sth"};
inline constexpr std::string_view ends[] = {"endfm", "endfth", "endv",  "endm",  "endth",
                                            "endom", "endoth", "endsm", "endsth"};

inline constexpr std::string_view imports[] = {"protecting", "pr",  "extending",    "ex",
                                               "including",  "inc", "generated-by", "gb"};
inline constexpr std::string_view declarations[] = {"sort", "sorts", "subsort", "subsorts",
                                                    "op",   "ops",   "var",     "vars"};
inline constexpr std::string_view statements[] = {"eq", "ceq", "cq", "mb", "cmb"};
inline constexpr std::string_view rules[] = {"rl", "crl", "sd", "csd"};
inline constexpr std::string_view foreign_declarations[] = {"class", "subclass", "subclasses", "msg",
                                                            "msgs",  "strat",    "strats"};

inline constexpr std::string_view term_commands[] = {"reduce", "red", "parse", "match", "why"};
inline constexpr std::string_view word_commands[] = {"select", "show", "set", "do"};
inline constexpr std::string_view line_commands[] = {"load", "sload", "in"};
inline constexpr std::string_view bare_commands[] = {"quit", "q", "eof", "help"};
inline constexpr std::string_view foreign_commands[] = {
    "rewrite",  "rew",    "frewrite",  "frew",       "erewrite", "erew",  "srewrite",    "srew",  "dsrewrite",
    "dsrew",    "search", "continue",  "cont",       "loop",     "unify", "irredundant", "irred", "variant",
    "filtered", "get",    "vu-narrow", "fvu-narrow", "narrow",   "check", "smt-search"};
inline constexpr std::string_view unsupported_commands[] = {"xmatch", "trace", "break",  "print", "debug",
                                                            "step",   "where", "resume", "abort"};

inline bool has(List list, std::string_view word) { return std::ranges::find(list, word) != list.end(); }

inline bool starts_clause(std::string_view word) {
  return has(statements, word) || has(declarations, word) || has(imports, word) || has(rules, word) ||
         has(foreign_declarations, word);
}

inline bool starts_command(std::string_view word) {
  return has(term_commands, word) || has(word_commands, word) || has(line_commands, word) ||
         has(bare_commands, word) || has(foreign_commands, word) || has(unsupported_commands, word);
}

inline std::string_view end_of(std::string_view definition) {
  return ends[std::ranges::find(definitions, definition) - std::begin(definitions)];
}

inline std::vector<std::string> all_of(std::initializer_list<List> lists) {
  std::vector<std::string> words;
  for (List list : lists) words.insert(words.end(), list.begin(), list.end());
  return words;
}

}  // namespace lazuli::keywords
