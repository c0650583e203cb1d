#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/syntax/printer.h"

namespace lazuli {

// The text around an operator's arguments, and what decides when it needs parentheses or its sort.
struct Layout {
  // In a piece, these bytes stand for the `format` letters that depend on the depth of indentation.
  static constexpr char indent_more = '\1';
  static constexpr char indent_less = '\2';
  static constexpr char indent = '\3';

  struct Place {
    int bound = 0;  // The highest precedence written here without parentheses.
    KindId kind = no_kind;
    bool beside_comma = false;  // A bare `_,_` here could be cut at another comma.
  };

  std::vector<std::string> pieces;  // One before each argument, and one after the last.
  std::vector<Place> places;
  std::string name;  // As one token.
  bool indents = false;

  bool mixfix = false;
  bool iterated = false;
  bool is_comma = false;
  bool nests_in_parentheses = false;  // An associative chain is written `a + (b + c)`.
  int precedence = 0;
  int open_left = -1;  // Where it begins or ends with an argument, the precedence which that would absorb.
  int open_right = -1;

  // Another operator has the same name and arity, and perhaps the same kinds.
  bool overloaded = false;
  bool shares_domain = false;
  bool shares_range = false;
  bool shares_iteration = false;  // Both have `iter`, so `f^2` does not tell them apart.
};

// Works out each operator's layout when it is first printed.
class Layouts {
 public:
  Layouts(const Signature& signature, PrintOptions options) : signature_(signature), options_(options) {}

  const Layout& of(SymbolId id) {
    if (id >= layouts_.size() || !layouts_[id]) add(id);
    return *layouts_[id];
  }

  // Whether a constant is spelt like this literal.
  bool is_also_constant(std::string_view literal);

 private:
  void add(SymbolId id);

  const Signature& signature_;
  PrintOptions options_;
  std::vector<std::unique_ptr<Layout>> layouts_;
  std::optional<std::vector<std::string_view>> constants_like_literals_;
};

}  // namespace lazuli
