#include "strategies/builtin_call.h"

#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <array>

#include "engine/store/integers.h"

namespace lazuli {
namespace {

// The kinds of a primitive's arguments and then its result: b is Boolean, i integer, and * any one kind.
struct PrimitiveProfile {
  std::string_view name;
  Primitive primitive;
  std::string_view kinds;
};

constexpr PrimitiveProfile profiles[] = {
    {"if", Primitive::If, "b***"},
    {"equal", Primitive::Equal, "**b"},
    {"not-equal", Primitive::NotEqual, "**b"},
    {"sort-test", Primitive::SortTest, "*b"},
    {"bool.and", Primitive::And, "bbb"},
    {"bool.or", Primitive::Or, "bbb"},
    {"bool.xor", Primitive::Xor, "bbb"},
    {"bool.not", Primitive::Not, "bb"},
    {"bool.implies", Primitive::Implies, "bbb"},
    {"integer.successor", Primitive::Successor, "ii"},
    {"integer.negate", Primitive::Negate, "ii"},
    {"integer.add", Primitive::Add, "iii"},
    {"integer.subtract", Primitive::Subtract, "iii"},
    {"integer.multiply", Primitive::Multiply, "iii"},
    {"integer.quo", Primitive::Quotient, "iii"},
    {"integer.rem", Primitive::Remainder, "iii"},
    {"integer.abs", Primitive::Absolute, "ii"},
    {"integer.sd", Primitive::Distance, "iii"},
    {"integer.min", Primitive::Minimum, "iii"},
    {"integer.max", Primitive::Maximum, "iii"},
    {"integer.less", Primitive::Less, "iib"},
    {"integer.less-equal", Primitive::LessEqual, "iib"},
    {"integer.greater", Primitive::Greater, "iib"},
    {"integer.greater-equal", Primitive::GreaterEqual, "iib"},
};

bool suits(const Signature& signature, const Symbol& symbol, const PrimitiveProfile& profile) {
  const DataSyntax& data = signature.data();
  if (std::ssize(profile.kinds) != symbol.arity() + 1) return false;
  if (profile.primitive == Primitive::SortTest && symbol.attributes.tested_sort == no_sort) return false;
  if ((profile.primitive == Primitive::Negate || profile.primitive == Primitive::Subtract) &&
      data.negative == no_sort) {
    return false;
  }
  const bool has_truth = data.true_symbol != no_symbol && data.false_symbol != no_symbol;
  const KindId boolean = has_truth ? signature.symbol(data.true_symbol).range : no_kind;
  const KindId integer = data.positive == no_sort ? no_kind : signature.sorts().kind_of(data.positive);
  KindId any = no_kind;
  for (int i = 0; i <= symbol.arity(); ++i) {
    const KindId kind = i < symbol.arity() ? symbol.domain[i] : symbol.range;
    if (profile.kinds[i] == '*' && any == no_kind) any = kind;
    if (kind != (profile.kinds[i] == 'b' ? boolean : profile.kinds[i] == 'i' ? integer : any)) return false;
  }
  return true;
}

}  // namespace

Primitive primitive_of(const Signature& signature, SymbolId id) {
  const Symbol& symbol = signature.symbol(id);
  if (id < first_operator || symbol.attributes.builtin.empty()) return Primitive::None;
  for (const PrimitiveProfile& profile : profiles) {
    if (profile.name != symbol.attributes.builtin || !suits(signature, symbol, profile)) continue;
    if (profile.primitive == Primitive::Successor && !symbol.attributes.iterated) break;
    if (profile.primitive <= Primitive::SortTest && symbol.attributes.has_axioms()) break;
    return profile.primitive;
  }
  return Primitive::None;
}

BuiltinCall::BuiltinCall(Store& store, const BuiltinTable& table, SymbolId symbol)
    : store_(&store), symbol_(symbol) {
  if (symbol < first_operator) return;
  const Attributes& attributes = store.signature().symbol(symbol).attributes;
  if (!attributes.builtin.empty() && !attributes.iterated) function_ = table.find(attributes.builtin);
  range_ = store.signature().sorts().kind(store.signature().symbol(symbol).range);
}

Term BuiltinCall::operator()(std::span<const Term> arguments) const {
  std::vector<Term> padded(arguments.begin(), arguments.end());
  padded.resize(arguments.size() + padding);
  return call_in_place(std::span(padded).first(arguments.size()));
}

Term BuiltinCall::fold(Term whole) const {
  std::vector<Term> leaves;
  store_->arguments_of(whole, leaves);
  if (leaves.size() == 2) return (*this)(leaves);
  const bool commutes = store_->traits(symbol_).theory == Theory::Bag;
  auto is_literal = [&](Term term) {
    return term.symbol() < variable_symbol || term.symbol() == store_->signature().data().division;
  };
  if (commutes) std::stable_partition(leaves.begin(), leaves.end(), is_literal);
  std::vector<Term> folded;
  for (Term leaf : leaves) {
    const bool may_fold = !folded.empty() && is_literal(leaf) && is_literal(folded.back());
    const Term result = may_fold ? (*this)(std::array{folded.back(), leaf}) : Term();
    if (result) folded.pop_back();
    folded.push_back(result ? result : leaf);
  }
  return folded.size() < leaves.size() ? store_->apply(symbol_, folded) : Term();
}

}  // namespace lazuli
