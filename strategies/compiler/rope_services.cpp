#include "strategies/compiler/rope_services.h"

#include <algorithm>

#include "engine/store/rope_builder.h"

namespace lazuli::services {
namespace {

using Operands = std::span<const Term>;

// The terms of one associative operator, seen as leaves.
class Ropes {
 public:
  Ropes(Program& program, SymbolId symbol)
      : store_(&program.store()), symbol_(symbol), identity_(store_->traits(symbol).identity) {}

  std::int64_t size(Term whole) const {
    if (rope::is_branch(symbol_, whole)) return rope::leaves_of(whole.node());
    return identity_ && store_->equal(whole, identity_) ? 0 : 1;
  }

  Term slice(Term whole, std::int64_t from, std::int64_t to) const {
    return from == to ? identity_ : builder(whole).slice(whole, from, to);
  }

  Term erase(Term whole, std::int64_t index) const {
    return rope::is_branch(symbol_, whole) ? builder(whole).erase(whole, index) : identity_;
  }

  // The sorts of those terms of which any part has the sort, so that a part need not be built to know.
  SortSet with_all_parts_in(SortId sort) const {
    const SortOrder& sorts = store_->signature().sorts();
    bool is_closed = false;
    for (const Declaration& each : store_->signature().symbol(symbol_).declarations) {
      if (!sorts.is_subsort(each.range, sort)) continue;
      if (!sorts.is_subsort(each.domain[0], sort) || !sorts.is_subsort(each.domain[1], sort)) return {};
      is_closed = is_closed || (each.domain[0] == sort && each.domain[1] == sort);
    }
    return is_closed || sorts.is_error_sort(sort) ? SortSet::at_or_below(sorts, sort) : SortSet();
  }

  bool has_sort(Term term, SortId sort) const {
    return store_->signature().sorts().is_subsort(store_->sort_of(term), sort);
  }

 private:
  RopeBuilder builder(Term whole) const { return {*store_, symbol_, !whole.is_suspended()}; }

  Store* store_;
  SymbolId symbol_;
  Term identity_;
};

// Where a leaf stands relative to those that have the key.
inline int compare_with_key(Store& store, Term leaf, const LeafKey& key, Operands values) {
  if (key.is_whole) return store.compare(leaf, values[0]);
  if (key.symbol == no_symbol) return 0;
  if (leaf.symbol() != key.symbol) return store.rank_of(leaf) < store.rank_of_operator(key.symbol) ? -1 : 1;
  for (int index = 0; index < std::ssize(values); ++index) {
    if (const int order = store.compare(leaf.argument(index), values[index])) return order;
  }
  return 0;
}

struct Found {
  std::int64_t index = 0;
  Term leaf;  // None if no leaf has the key.
};

// One descent, which reads no branch to its left: in a large set each is a cache miss.
template <typename PlaceOf>
Found find_first(SymbolId symbol, Term term, PlaceOf place_of) {
  std::int64_t passed = 0;
  Term next;  // The leaf after `term`, if it has the key.
  while (rope::is_branch(symbol, term)) {
    const Term right = rope::right(term);
    const int order = place_of(rope::first(symbol, right));
    if (order < 0) {
      passed += rope::leaves_of(term.node()) - rope::weight(symbol, right);
      term = right;
    } else {
      next = order == 0 ? rope::first(symbol, right) : Term();
      term = rope::left(term);
    }
  }
  const int order = passed > 0 ? -1 : place_of(term);
  return order < 0 ? Found{passed + 1, next} : Found{0, order == 0 ? term : Term()};
}

}  // namespace

Service list_ends(Program& program, SymbolId symbol, int front, int back,
                  std::optional<Collector> collector) {
  const Ropes ropes(program, symbol);
  const SortSet is_surely_taken = collector ? ropes.with_all_parts_in(collector->sort) : SortSet();
  return [=, &store = program.store(), results = program.results()](Operands operands) {
    const Term whole = operands[0];
    const std::int64_t size = ropes.size(whole);
    const std::int64_t left_over = size - front - back;
    if (collector ? left_over < (collector->may_be_empty ? 0 : 1) : left_over != 0) return Term();
    if (left_over > 0 && !is_surely_taken.contains(store.sort_of(whole)) &&
        !ropes.has_sort(ropes.slice(whole, front, size - back), collector->sort)) {
      return Term();
    }
    for (int index = 0; index < front + back; ++index)
      results[index] = rope::at(symbol, whole, index < front ? index : left_over + index);
    return whole;
  };
}

Service list_middle(Program& program, SymbolId symbol, int front, int back) {
  return [=, ropes = Ropes(program, symbol)](Operands operands) {
    return ropes.slice(operands[0], front, ropes.size(operands[0]) - back);
  };
}

Service find_leaf(Program& program, SymbolId symbol, LeafKey key, Collector collector) {
  const Ropes ropes(program, symbol);
  const SortSet is_surely_taken = ropes.with_all_parts_in(collector.sort);
  return [=, &store = program.store(), results = program.results()](Operands operands) {
    const Term whole = operands[1];
    const Operands values = operands.subspan(2);
    const std::int64_t size = ropes.size(whole);
    if (size < (collector.may_be_empty ? 1 : 2)) return Term();
    auto after_copies_of = [&](std::int64_t index) {
      store.watchdog().tick();
      const Term leaf = rope::at(symbol, whole, index);
      if (index + 1 == size || !store.equal(leaf, rope::at(symbol, whole, index + 1))) return index + 1;
      return rope::partition_point(symbol, whole, [&](Term each) { return store.compare(each, leaf) <= 0; });
    };
    auto place_of = [&](Term leaf) { return compare_with_key(store, leaf, key, values); };
    auto at = [&](std::int64_t index) {
      const Term leaf = index < size ? rope::at(symbol, whole, index) : Term();
      return Found{index, leaf && place_of(leaf) == 0 ? leaf : Term()};
    };
    const bool is_keyed = key.is_whole || key.symbol != no_symbol;
    for (Found found = operands[0] ? at(after_copies_of(operands[0].small_value()))
                       : is_keyed  ? find_first(symbol, whole, place_of)
                                   : at(0);
         found.leaf; found = at(after_copies_of(found.index))) {
      if (size == 1 || is_surely_taken.contains(store.sort_of(whole)) ||
          ropes.has_sort(ropes.erase(whole, found.index), collector.sort)) {
        results[0] = found.leaf;
        return Term::small(found.index);
      }
    }
    return Term();
  };
}

Service without_leaf(Program& program, SymbolId symbol) {
  return [ropes = Ropes(program, symbol)](Operands operands) {
    return ropes.erase(operands[0], operands[1].small_value());
  };
}

}  // namespace lazuli::services
