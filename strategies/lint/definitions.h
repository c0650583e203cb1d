#pragma once

#include <optional>
#include <set>
#include <vector>

#include "engine/signature/statement_index.h"
#include "strategies/lint/tree.h"
#include "strategies/strategy.h"

namespace lazuli::lint {

struct Equation {
  const Statement* statement;
  Tree left;
  std::optional<Tree> right;  // Unless it is too large.
  std::vector<Tree> lefts;    // The left side, and under `comm` its mirror image.

  bool is_conditional() const { return !statement->conditions.empty(); }
  bool is_fallback() const { return statement->otherwise; }
};

using Equations = std::vector<const Equation*>;

// Which operators of a module build data, and which equations define the others.
class Definitions {
 public:
  // The files are those that the user can mend, and not the prelude's.
  Definitions(const Module& module, const std::set<SourcePtr>& own_files);

  const Signature& signature() const { return module_.signature; }
  const SortOrder& sorts() const { return signature().sorts(); }
  const Symbol& symbol(SymbolId id) const { return signature().symbol(id); }
  bool is_own(const Span& span) const { return own_files_.contains(span.file); }

  // The operators that have an equation in the user's files.
  const std::vector<SymbolId>& own_operators() const { return own_operators_; }

  // Those with the operator on top, in the order in which they are tried.
  const std::vector<Equation>& equations(SymbolId id) const { return operators_[id].equations; }
  bool has_huge_pattern(SymbolId id) const { return operators_[id].has_huge_pattern; }

  // Where `ctor` is not in use, it is guessed from how an operator is used.
  bool is_constructor(SymbolId id) const { return operators_[id].is_constructor; }
  bool is_builtin(SymbolId id) const { return !symbol(id).attributes.builtin.empty(); }
  bool is_in_a_pattern(SymbolId id) const { return operators_[id].is_in_a_pattern; }
  bool is_call(const Tree& tree) const { return tree.is_application() && !is_constructor(tree.symbol); }

  // Whether matching it is more than comparing arguments; `iter` is written out, and so does not count.
  bool has_axioms(SymbolId id) const;
  bool may_lower_to(SortId sort) const { return index_.may_lower_to(sort); }

  // Whether the strategy of an application reduces that argument: before its equations are tried, or ever.
  bool reduces_first(const Tree& application, int argument) const;
  bool reduces_ever(const Tree& application, int argument) const;

 private:
  struct Operator {
    std::vector<Equation> equations;
    Strategy strategy;
    bool has_huge_pattern = false;
    bool is_in_a_pattern = false;
    bool is_constructor = false;
  };

  void add_equation(SymbolId id, const Statement& statement);
  void note_patterns(const Statement& statement);
  bool looks_like_constructor(SymbolId id) const;
  bool has_declared_constructors(const Declaration& declaration) const;

  const Module& module_;
  const std::set<SourcePtr>& own_files_;
  StatementIndex index_;
  std::vector<Operator> operators_;
  std::vector<SymbolId> own_operators_;
};

}  // namespace lazuli::lint
