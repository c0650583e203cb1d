#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/modules/sort_name.h"
#include "engine/signature/module.h"

namespace lazuli {

// An operator apart from any signature.
struct OperatorName {
  std::string name;
  std::vector<SortName> domain;
  SortName range;
  std::string tested_sort;  // Of a sort test, whose name follows that sort's.

  bool is_generic = false;  // It is the instance of `if_then_else_fi`, `_==_` or `_=/=_` for its kinds.

  std::string to_string() const;  // As in "f : Nat -> Bool".
  bool operator==(const OperatorName&) const = default;
};

// The kinds of an operator's arguments, and then of its result.
using Profile = std::vector<KindId>;
Profile profile_of(const OperatorName& name, const SortOrder& sorts);

OperatorName name_of(const Signature& signature, SymbolId symbol);
SymbolId find_symbol(const Signature& signature, const OperatorName& name);
std::string sort_test_name(const std::string& sort);

// Whether every kind has such an operator.
bool is_generic(const Attributes& attributes);

// Where a user's operator has taken a generic one's name, imported equations reach it by this one.
std::string displaced_name(std::string name);

// Says what the numbers in some expressions meant where they were parsed. Renaming and instantiation
// change a vocabulary, and can mostly leave the expressions alone.
struct Vocabulary {
  std::map<SortId, SortName> sorts;
  std::map<SymbolId, OperatorName> operators;

  void record(const Signature& signature, SortId sort);
  void record(const Signature& signature, const Expression& expression);
  void record(const Signature& signature, const Statement& statement);
};

// Carries expressions from a vocabulary into a signature that has all its names.
class Linker {
 public:
  Linker(const Vocabulary& vocabulary, const Signature& signature);

  Expression link(const Expression& expression) const;
  std::shared_ptr<const Statement> link(const std::shared_ptr<const Statement>& statement) const;

 private:
  Expression::Index link_application(Expression& result, SymbolId symbol,
                                     std::span<const Expression::Index> arguments) const;

  const Signature& signature_;
  std::vector<SortId> sorts_;
  std::vector<SymbolId> symbols_;
  bool changes_nothing_ = true;
};

}  // namespace lazuli
