#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/signature/expression.h"
#include "engine/signature/ids.h"
#include "engine/source/source_file.h"

namespace lazuli {

// One `op` line. An error sort stands for a kind, as in `[Nat]` or after `~>`.
struct Declaration {
  std::vector<SortId> domain;
  SortId range = no_sort;
  bool constructor = false;
  std::string metadata;
  Span span;
};

struct Attributes {
  bool associative = false;
  bool commutative = false;
  bool idempotent = false;
  bool iterated = false;
  bool left_identity = false;  // `id:` sets both sides, and so does either side of a commutative operator.
  bool right_identity = false;
  Expression identity;
  bool memo = false;
  std::vector<int> strategy;  // As written; empty for the default.
  std::vector<int> frozen;

  std::optional<int> precedence;  // These three as written; the syntax supplies the defaults.
  std::string gather;
  std::vector<std::string> format;

  std::string builtin;           // A name in the BuiltinTable, from `metadata "builtin NAME"`.
  SortId tested_sort = no_sort;  // For the built-in "sort-test".

  bool has_identity() const { return left_identity || right_identity; }
  bool has_axioms() const { return associative || commutative || idempotent || iterated || has_identity(); }
};

// All the declarations that share a name and the kinds of their arguments and result.
struct Symbol {
  std::string name;  // With underscores and without backquotes or needless spaces, as in "_[_]".
  std::vector<KindId> domain;
  KindId range = no_kind;
  std::vector<Declaration> declarations;
  Attributes attributes;

  int arity() const { return static_cast<int>(domain.size()); }
};

}  // namespace lazuli
