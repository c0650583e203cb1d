// The order of terms, which arranges the arguments of commutative operators. Like Maude's, it goes by arity,
// then by the order of declaration, then by the arguments.

#include <cmath>

#include "engine/store/integers.h"
#include "engine/store/rope_view.h"
#include "engine/store/store.h"

namespace lazuli {
namespace {

constexpr int pairs_by_recursion = 64;
// Young terms may share subterms exponentially. After this many pairs both are interned, which ends that.
constexpr int pairs_before_interning = 1 << 14;

template <typename Value>
int three_way(Value left, Value right) {
  return left < right ? -1 : right < left ? 1 : 0;
}

std::uint64_t rank(int arity, SymbolId symbol, bool is_application) {
  return static_cast<std::uint64_t>(arity) << 32 | symbol << 1 | (is_application ? 1 : 0);
}

// Of two literals or variables with one rank.
int compare_data(const Store& store, Term left, Term right) {
  switch (left.symbol()) {
    case integer_symbol: return compare_magnitudes(left, right);
    case handle_symbol: return three_way(left.bits(), right.bits());
    case float_symbol: {
      const double one = store.float_of(left);
      const double other = store.float_of(right);
      return one != other ? three_way(one, other) : three_way(std::signbit(other), std::signbit(one));
    }
    default: break;
  }
  const int order = store.text_of(left).compare(store.text_of(right));
  if (order != 0 || left.symbol() != variable_symbol) return order;
  return three_way(left.node()->sort, right.node()->sort);
}

// Of two terms that are different words: their order if their tops decide it, and else zero.
int compare_tops(const Store& store, Term left, Term right) {
  if (left.symbol() != right.symbol() || left.symbol() == integer_symbol) {
    if (const int order = three_way(store.rank_of(left), store.rank_of(right))) return order;
  }
  if (left.symbol() < first_operator) return compare_data(store, left, right);
  return left.node()->shape == Shape::Rope
             ? three_way(rope::leaves_of(left.node()), rope::leaves_of(right.node()))
             : 0;
}

// Most comparisons end within a few pairs, which recursion gets through fastest. Meaningless if the budget
// ends below zero.
int compare_briefly(const Store& store, Term left, Term right, int& budget) {
  if (left == right) return 0;
  if (left.is_small() && right.is_small() && (left.small_value() | right.small_value()) >= 0)
    return three_way(left.small_value(), right.small_value());
  if (--budget < 0) return 1;
  if (const int order = compare_tops(store, left, right); order != 0 || left.symbol() < first_operator)
    return order;
  const SymbolId symbol = left.symbol();
  const bool is_rope = left.node()->shape == Shape::Rope;
  if (is_rope && rope::weight(symbol, rope::left(left)) != rope::weight(symbol, rope::left(right))) {
    for (std::int64_t i = 0; i < rope::leaves_of(left.node()) && --budget >= 0; ++i) {
      if (const int order =
              compare_briefly(store, rope::at(symbol, left, i), rope::at(symbol, right, i), budget))
        return order;
    }
    return 0;
  }
  for (int i = 0; i < (is_rope ? 2 : left.node()->width()); ++i) {
    if (const int order = compare_briefly(store, left.argument(i), right.argument(i), budget)) return order;
  }
  return 0;
}

using Pairs = absl::InlinedVector<std::pair<Term, Term>, 16>;

// Queues the differing leaves of two equally long ropes, up to the first pair that is sure to decide.
void push_leaves(Term left, Term right, Pairs& pending, int most) {
  rope::Cursor one(left.symbol(), left);
  rope::Cursor other(left.symbol(), right);
  const std::size_t start = pending.size();
  Term one_leaf;
  Term other_leaf;
  for (; most >= 0 && rope::Cursor::next_difference(one, other, one_leaf, other_leaf); --most) {
    pending.emplace_back(one_leaf, other_leaf);
    if (!one_leaf.is_node() || !other_leaf.is_node() || one_leaf.symbol() != other_leaf.symbol()) break;
    if ((one_leaf.node()->flags & other_leaf.node()->flags & Node::interned) != 0) break;
  }
  std::reverse(pending.begin() + static_cast<std::ptrdiff_t>(start), pending.end());
}

// Nothing if the budget runs out first.
std::optional<int> compare_within(const Store& store, Term left, Term right, std::int64_t budget) {
  Pairs pending = {{left, right}};
  while (!pending.empty()) {
    if (--budget < 0) return std::nullopt;
    std::tie(left, right) = pending.back();
    pending.pop_back();
    if (left == right) continue;
    if (const int order = compare_tops(store, left, right)) return order;
    if (left.symbol() < first_operator) continue;
    if (left.node()->shape == Shape::Rope) {
      push_leaves(left, right, pending, pairs_before_interning);
    } else {
      for (int i = left.node()->width() - 1; i >= 0; --i)
        pending.emplace_back(left.argument(i), right.argument(i));
    }
  }
  return 0;
}

}  // namespace

std::uint64_t Store::rank_of_operator(SymbolId symbol) const {
  return rank(signature().symbol(symbol).arity(), symbol, true);
}

std::uint64_t Store::rank_of(Term term) const {
  const SymbolId symbol = term.symbol();
  if (symbol >= first_operator) return rank_of_operator(symbol);
  if (symbol == variable_symbol) return rank(0, no_symbol, false);
  if (symbol != integer_symbol || sign_of(term) == 0) return rank(0, symbol, false);
  // As if written with `s_` and `-_`, whatever numbers those have.
  return rank(1, sign_of(term) > 0 ? 0 : 1, false);
}

int Store::compare_slowly(Term left, Term right) {
  // Names are the usual keys of a map, and most differ within a few bytes.
  if (left.symbol() == right.symbol() &&
      (left.symbol() == quoted_id_symbol || left.symbol() == string_symbol)) {
    const std::string_view one = text_of(left);
    const std::string_view other = text_of(right);
    for (std::size_t index = 0; index < std::min({one.size(), other.size(), sizeof(Term)}); ++index) {
      if (one[index] != other[index]) return three_way<unsigned char>(one[index], other[index]);
    }
    return one.compare(other);
  }
  int budget = pairs_by_recursion;
  if (const int order = compare_briefly(*this, left, right, budget); budget >= 0) return order;
  if (auto order = compare_within(*this, left, right, pairs_before_interning)) return *order;
  left = intern(left);
  right = intern(right);
  return compare_within(*this, left, right, std::numeric_limits<std::int64_t>::max()).value_or(0);
}

}  // namespace lazuli
