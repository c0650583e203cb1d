#include "engine/signature/statement_index.h"

#include <algorithm>

namespace lazuli {
namespace {

bool may_collapse(const Attributes& attributes) { return attributes.has_identity() || attributes.idempotent; }

}  // namespace

StatementIndex::StatementIndex(const Module& module)
    : signature_(&module.signature),
      equations_(module.signature.symbol_count()),
      memberships_(module.signature.symbol_count()) {
  const auto& statements = module.statements;
  for (const auto& statement : statements) {
    if (statement->executable && statement->is_membership()) membership_sorts_.push_back(statement->sort);
  }
  for (bool otherwise : {false, true}) {
    for (std::uint32_t number = 0; number < statements.size(); ++number) {
      const Statement& statement = *statements[number];
      if (!statement.executable || statement.otherwise != otherwise) continue;
      auto& lists = statement.is_membership() ? memberships_ : equations_;
      for (SymbolId top : tops_of(statement)) lists[top].push_back(number);
    }
  }
  for (Numbers& numbers : memberships_) {
    std::stable_sort(numbers.begin(), numbers.end(), [&](std::uint32_t left, std::uint32_t right) {
      return statements[left]->sort > statements[right]->sort;
    });
  }
}

bool StatementIndex::may_lower_to(SortId sort) const {
  return std::any_of(membership_sorts_.begin(), membership_sorts_.end(),
                     [&](SortId target) { return signature_->sorts().is_subsort(target, sort); });
}

std::vector<SymbolId> StatementIndex::tops_of(const Statement& statement) const {
  const Expression& pattern = statement.left;
  std::vector<SymbolId> tops;
  std::vector<Expression::Index> pending = {pattern.root()};
  while (!pending.empty()) {
    const Expression::Index node = pending.back();
    pending.pop_back();
    if (pattern.is_variable(node)) {
      add_tops_of_sort(pattern.variable_sort(node), statement, tops);
      continue;
    }
    tops.push_back(pattern.symbol(node));
    if (!pattern.is_application(node)) continue;
    if (may_be_number(pattern, node)) tops.push_back(integer_symbol);

    const Attributes& attributes = signature_->symbol(pattern.symbol(node)).attributes;
    if (!may_collapse(attributes)) continue;
    std::vector<Expression::Index> solid;
    for (Expression::Index argument : pattern.arguments(node)) {
      if (!may_be_identity(pattern, argument, attributes)) solid.push_back(argument);
    }
    if (solid.empty() || attributes.idempotent) {
      pending.insert(pending.end(), pattern.arguments(node).begin(), pattern.arguments(node).end());
    } else if (solid.size() == 1) {
      pending.push_back(solid.front());
    }
  }
  std::sort(tops.begin(), tops.end());
  tops.erase(std::unique(tops.begin(), tops.end()), tops.end());
  return tops;
}

void StatementIndex::add_tops_of_sort(SortId sort, const Statement& statement,
                                      std::vector<SymbolId>& tops) const {
  const SortOrder& sorts = signature_->sorts();
  const bool any_of_kind = sorts.is_error_sort(sort) || may_lower_to(sort);
  auto fits = [&](SortId range) {
    if (range == no_sort || sorts.kind_of(range) != sorts.kind_of(sort)) return false;
    return any_of_kind || sorts.is_subsort(range, sort);
  };
  for (SymbolId id = first_operator; id < signature_->symbol_count(); ++id) {
    const auto& declarations = signature_->symbol(id).declarations;
    if (std::any_of(declarations.begin(), declarations.end(), [&](auto& each) { return fits(each.range); })) {
      tops.push_back(id);
    }
  }
  const DataSyntax& data = signature_->data();
  const std::pair<SortId, SymbolId> literals[] = {
      {data.zero, integer_symbol},     {data.positive, integer_symbol},   {data.negative, integer_symbol},
      {data.any_float, float_symbol},  {data.finite_float, float_symbol}, {data.string, string_symbol},
      {data.character, string_symbol}, {data.quoted_id, quoted_id_symbol}};
  for (auto [range, symbol] : literals) {
    // Literals that statements apply to are slow, so leave out a membership that tells nothing new.
    if (fits(range) && !(statement.is_membership() && sorts.is_subsort(range, statement.sort))) {
      tops.push_back(symbol);
    }
  }
}

bool StatementIndex::may_be_identity(const Expression& pattern, Expression::Index node,
                                     const Attributes& attributes) const {
  const Expression& identity = attributes.identity;
  if (identity.empty()) return false;
  if (pattern.is_variable(node)) {
    const SortId sort = pattern.variable_sort(node);
    return signature_->sorts().is_subsort(signature_->sort_of(identity), sort) || may_lower_to(sort);
  }
  if (pattern.symbol(node) == identity.symbol(identity.root())) return true;
  if (!pattern.is_application(node)) return false;
  if (identity.symbol(identity.root()) == integer_symbol && may_be_number(pattern, node)) return true;
  return may_collapse(signature_->symbol(pattern.symbol(node)).attributes);
}

// Whether `s s N`, `- s N` or the like matches some integer literal.
bool StatementIndex::may_be_number(const Expression& pattern, Expression::Index node) const {
  const DataSyntax& data = signature_->data();
  const bool negated = pattern.symbol(node) == data.minus;
  if (negated) node = pattern.arguments(node)[0];
  const bool succeeded = pattern.symbol(node) == data.successor;
  while (pattern.symbol(node) == data.successor) node = pattern.arguments(node)[0];
  if (!negated && !succeeded) return false;
  if (pattern.is_variable(node)) {
    const SortId sort = pattern.variable_sort(node);
    const SortOrder& sorts = signature_->sorts();
    return sorts.is_subsort(data.positive, sort) || (succeeded && sorts.is_subsort(data.zero, sort)) ||
           may_lower_to(sort);
  }
  if (pattern.symbol(node) != integer_symbol) return false;
  return pattern.text(node)[0] != '-' && (succeeded || pattern.text(node) != "0");
}

}  // namespace lazuli
