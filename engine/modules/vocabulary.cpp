#include "engine/modules/vocabulary.h"

#include <absl/container/inlined_vector.h>

#include <algorithm>

#include "engine/modules/expression_tools.h"

namespace lazuli {

using Index = Expression::Index;

std::string OperatorName::to_string() const {
  std::string text = name + " :";
  for (const SortName& sort : domain) text += " " + sort.to_string();
  return text + " -> " + range.to_string();
}

Profile profile_of(const OperatorName& name, const SortOrder& sorts) {
  Profile profile;
  profile.reserve(name.domain.size() + 1);
  for (const SortName& sort : name.domain) profile.push_back(kind_named(sorts, sort.name));
  profile.push_back(kind_named(sorts, name.range.name));
  return profile;
}

OperatorName name_of(const Signature& signature, SymbolId symbol) {
  const SortOrder& sorts = signature.sorts();
  const Symbol& named = signature.symbol(symbol);
  OperatorName result{named.name, {}, name_of(sorts, sorts.error_sort(named.range))};
  for (const KindId kind : named.domain) result.domain.push_back(name_of(sorts, sorts.error_sort(kind)));
  if (named.attributes.tested_sort != no_sort) result.tested_sort = sorts.name(named.attributes.tested_sort);
  result.is_generic = is_generic(named.attributes);
  return result;
}

SymbolId find_symbol(const Signature& signature, const OperatorName& name) {
  const Profile profile = profile_of(name, signature.sorts());
  const std::span<const KindId> domain = std::span(profile).first(name.domain.size());
  const SymbolId found = signature.find(name.name, domain, profile.back());
  if (!name.is_generic || found == no_symbol || is_generic(signature.symbol(found).attributes)) return found;
  return signature.find(displaced_name(name.name), domain, profile.back());
}

bool is_generic(const Attributes& attributes) {
  return attributes.builtin == "if" || attributes.builtin == "equal" || attributes.builtin == "not-equal";
}

std::string displaced_name(std::string name) {
  std::ranges::replace(name, '_', '$');
  return name;
}

std::string sort_test_name(const std::string& sort) { return "_:: " + sort; }

void Vocabulary::record(const Signature& signature, SortId sort) {
  if (sort != no_sort && !sorts.contains(sort)) sorts[sort] = name_of(signature.sorts(), sort);
}

void Vocabulary::record(const Signature& signature, const Expression& expression) {
  for (Index node = 0; node < expression.size(); ++node) {
    const SymbolId symbol = expression.symbol(node);
    if (expression.is_variable(node)) record(signature, expression.variable_sort(node));
    if (expression.is_application(node) && !operators.contains(symbol))
      operators[symbol] = name_of(signature, symbol);
  }
}

void Vocabulary::record(const Signature& signature, const Statement& statement) {
  record(signature, statement.left);
  record(signature, statement.right);
  record(signature, statement.sort);
  for (const Condition& condition : statement.conditions) {
    record(signature, condition.left);
    record(signature, condition.right);
    record(signature, condition.sort);
  }
}

Linker::Linker(const Vocabulary& vocabulary, const Signature& signature) : signature_(signature) {
  if (!vocabulary.sorts.empty()) sorts_.resize(vocabulary.sorts.rbegin()->first + 1);
  if (!vocabulary.operators.empty()) symbols_.resize(vocabulary.operators.rbegin()->first + 1);
  for (const auto& [sort, name] : vocabulary.sorts) {
    sorts_[sort] = sort_named(signature.sorts(), name);
    changes_nothing_ &= sorts_[sort] == sort;
  }
  for (const auto& [symbol, name] : vocabulary.operators) {
    SymbolId found = find_symbol(signature, name);
    // A constant `0` whose sort has joined the numbers' kind is the number.
    if (found == no_symbol && name.name == "0") found = integer_symbol;
    if (found == no_symbol) fail({}, quote(name.to_string()) + " was lost in a renaming or instantiation");
    symbols_[symbol] = found;
    changes_nothing_ &= found == symbol;
  }
}

Expression Linker::link(const Expression& expression) const {
  Expression result;
  absl::InlinedVector<Index, 32> images(expression.size());
  absl::InlinedVector<Index, 32> arguments;
  for (Index node = 0; node < expression.size(); ++node) {
    if (expression.is_variable(node)) {
      images[node] = result.add_variable(expression.text(node), sorts_[expression.variable_sort(node)]);
    } else if (!expression.is_application(node)) {
      images[node] = result.add_literal(expression.symbol(node), expression.text(node));
    } else {
      arguments.clear();
      for (const Index argument : expression.arguments(node)) arguments.push_back(images[argument]);
      images[node] = link_application(result, symbols_[expression.symbol(node)], arguments);
    }
  }
  // Unfolding an `iter` operator leaves its count behind.
  return result.size() > expression.size() ? subexpression(result, result.root()) : result;
}

Index Linker::link_application(Expression& result, SymbolId symbol, std::span<const Index> arguments) const {
  if (symbol == integer_symbol) return result.add_literal(integer_symbol, "0");
  const Symbol& target = signature_.symbol(symbol);
  if (arguments.size() == target.domain.size() || target.attributes.associative ||
      target.attributes.iterated) {
    return result.add_application(symbol, arguments);
  }
  return unfold_application(result, target.domain.size(), arguments, [&](std::span<const Index> some) {
    return result.add_application(symbol, some);
  });
}

std::shared_ptr<const Statement> Linker::link(const std::shared_ptr<const Statement>& statement) const {
  if (changes_nothing_) return statement;
  return std::make_shared<const Statement>(transform_statement(
      *statement, [&](const Expression& expression) { return link(expression); },
      [&](SortId sort) { return sorts_[sort]; }));
}

}  // namespace lazuli
