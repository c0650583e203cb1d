// A table as a persistent radix tree over hashes. High bits come first, and an integer is its own hash, so
// consecutive keys share their paths and few nodes outlive the nursery. The commonest leaf, a small
// integer or an object that is counted once, is just that word.
#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <array>
#include <bit>

#include "engine/store/heap.h"
#include "ocl/builtins/builtins.h"

namespace lazuli::ocl {
namespace {

using Hash = std::uint64_t;
constexpr Hash hash_mask = (Hash{1} << 60) - 1;
constexpr int digit_bits = 3;
constexpr int fan_out = 1 << digit_bits;

Hash mix(Hash hash, Hash more) {
  hash = (hash ^ more) * 0x9E3779B97F4A7C15;
  return hash ^ (hash >> 29);
}

Hash hash_of(Store& store, Term key) {
  if (!key.is_node())
    return (key.is_small() ? key.small_value() : key.handle_value() + (Hash{1} << 58)) & hash_mask;
  Hash hash = 0;
  absl::InlinedVector<Term, 16> pending = {key};
  std::vector<Term> leaves;
  while (!pending.empty()) {
    store.watchdog().tick();
    const Term term = pending.back();
    pending.pop_back();
    if (!term.is_node()) {
      hash = mix(hash, term.bits());
    } else if (term.symbol() < first_operator) {
      hash = mix(hash, std::hash<std::string_view>()(store.text_of(term)));
    } else {
      hash = mix(hash, term.symbol());
      leaves.clear();
      if (term.node()->shape != Shape::Plain) store.arguments_of(term, leaves);
      const std::span<const Term> parts = leaves.empty() ? term.node()->arguments() : leaves;
      pending.insert(pending.end(), parts.begin(), parts.end());
    }
  }
  return hash & hash_mask;
}

struct Symbols {
  SymbolId no_leaves;
  SymbolId leaf;
  SymbolId branch;
  SymbolId absent;
};

// A leaf's arguments. A branch's first is its position: the digits that its leaves share, and how many
// follow.
enum Field { HashField, KeyField, ValueField, NextField };

class Trie {
 public:
  Trie(Store& store, const Symbols& symbols, Term key)
      : store_(store), symbols_(symbols), key_(key), hash_(hash_of(store, key)) {}

  Term get(Term node) const {
    while (node.symbol() == symbols_.branch) node = node.argument(1 + digit(hash_, shift_of(node)));
    if (node == key_ && !node.is_node()) return once;
    for (; node.symbol() == symbols_.leaf && word(node) == hash_; node = node.argument(NextField)) {
      if (store_.equal(node.argument(KeyField), key_)) return node.argument(ValueField);
    }
    return store_.apply(symbols_.absent);
  }

  // Without a value, it removes the key.
  Term with(Term table, Term value) const { return as_node(update(table, value)); }

 private:
  static constexpr int position_bits = 5;
  static constexpr Term once = Term::small(1);

  // The recursion is no deeper than a hash has digits.
  Term update(Term node, Term value) const {
    if (node.symbol() == symbols_.no_leaves) return value ? new_leaf(value) : node;
    const bool is_leaf = node.symbol() != symbols_.branch;
    const int below = is_leaf ? 0 : shift_of(node) + digit_bits;
    Hash theirs = node.is_node() ? word(node) : hash_of(store_, node);
    if (!is_leaf) theirs = theirs >> position_bits << below;
    if (theirs >> below != hash_ >> below) return value ? split(node, theirs, value) : node;
    if (is_leaf) return update_chain(as_node(node), value);

    const int index = 1 + digit(hash_, shift_of(node));
    const Term child = update(node.argument(index), value);
    const Term branch = with_argument(node, index, child);
    if (child.symbol() != symbols_.no_leaves) return branch;
    const auto is_occupied = [&](Term each) { return each.symbol() != symbols_.no_leaves; };
    const auto children = branch.node()->arguments().subspan(1);
    return std::ranges::count_if(children, is_occupied) == 1 ? *std::ranges::find_if(children, is_occupied)
                                                             : branch;
  }

  // A branch is in normal form and has one sort whatever its children, so a copy needs no sorting.
  Term with_argument(Term branch, int index, Term child) const {
    Node* copy = store_.heap().allocate(2 + fan_out);
    *copy = {0, Shape::Plain, branch.node()->sort, branch.node()->label};
    std::copy_n(branch.node()->fields(), 1 + fan_out, copy->fields());
    copy->fields()[index] = child;
    return Term(copy);
  }

  Term new_leaf(Term value) const {
    return value == once && !key_.is_node() ? key_ : leaf(key_, value, store_.apply(symbols_.no_leaves));
  }

  Term as_node(Term trie) const {
    if (trie.is_node()) return trie;
    return store_.apply(symbols_.leaf,
                        {Term::small(hash_of(store_, trie)), trie, once, store_.apply(symbols_.no_leaves)});
  }

  static Hash word(Term node) { return node.argument(HashField).small_value(); }
  static int shift_of(Term branch) {
    return static_cast<int>(word(branch) % (1 << position_bits)) * digit_bits;
  }
  static int digit(Hash hash, int shift) { return static_cast<int>(hash >> shift) & (fan_out - 1); }

  Term leaf(Term key, Term value, Term next) const {
    return store_.apply(symbols_.leaf, {Term::small(hash_), key, value, next});
  }

  Term update_chain(Term node, Term value) const {
    Term chain = store_.apply(symbols_.no_leaves);
    for (; node.symbol() == symbols_.leaf; node = node.argument(NextField)) {
      const Term key = node.argument(KeyField);
      if (!store_.equal(key, key_)) chain = leaf(key, node.argument(ValueField), chain);
    }
    return value ? leaf(key_, value, chain) : chain;
  }

  Term split(Term node, Hash theirs, Term value) const {
    const int digits = (std::bit_width(theirs ^ hash_) - 1) / digit_bits;
    const int shift = digits * digit_bits;
    std::array<Term, 1 + fan_out> fields;
    fields.fill(store_.apply(symbols_.no_leaves));
    fields[0] = Term::small(hash_ >> (shift + digit_bits) << position_bits | digits);
    fields[1 + digit(theirs, shift)] = node;
    fields[1 + digit(hash_, shift)] = new_leaf(value);
    return store_.apply(symbols_.branch, fields);
  }

  Store& store_;
  const Symbols& symbols_;
  Term key_;
  Hash hash_;
};

}  // namespace

void add_table_twins(BuiltinTable& table, const Builder& library) {
  using Arguments = std::span<const Term>;
  const Symbols symbols{library.symbol("noLeaves", 0), library.symbol("leaf", 4),
                        library.symbol("branch", 1 + fan_out), library.symbol("absent", 0)};
  const auto add = [&](const char* name, auto function) {
    table.add(name, [symbols, function](Store& store, SymbolId, Arguments arguments) {
      const SymbolId top = arguments[0].symbol();
      const bool is_trie = top == symbols.branch || top == symbols.leaf || top == symbols.no_leaves;
      return is_trie ? function(Trie(store, symbols, arguments[1]), arguments) : Term();
    });
  };
  add("ocl.table.get", [](const Trie& trie, Arguments arguments) { return trie.get(arguments[0]); });
  add("ocl.table.put",
      [](const Trie& trie, Arguments arguments) { return trie.with(arguments[0], arguments[2]); });
  add("ocl.table.remove",
      [](const Trie& trie, Arguments arguments) { return trie.with(arguments[0], Term()); });
  table.add("ocl.table.empty",
            [symbols](Store& store, SymbolId, Arguments) { return store.apply(symbols.no_leaves); });
  table.add("ocl.hash", [](Store& store, SymbolId, Arguments arguments) {
    return Term::small(mix(0, hash_of(store, arguments[0])) & hash_mask);
  });
}

}  // namespace lazuli::ocl
