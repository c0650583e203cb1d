#include "engine/store/store.h"

#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <array>

#include "engine/signature/integer_sorts.h"
#include "engine/store/heap.h"
#include "engine/store/integers.h"
#include "engine/store/rope_builder.h"

namespace lazuli {
namespace {

Theory theory_of(const Attributes& attributes) {
  if (attributes.associative) return attributes.commutative ? Theory::Bag : Theory::List;
  if (attributes.iterated) return Theory::Iterated;
  return attributes.has_axioms() ? Theory::Binary : Theory::Free;
}

int width_of(Theory theory, int arity) {
  switch (theory) {
    case Theory::Iterated: return 2;
    case Theory::List: return rope::summary_field + 1;
    case Theory::Bag: return rope::first_field + 1;
    default: return arity;
  }
}

std::vector<bool> evaluated_arguments(const Symbol& symbol) {
  const Attributes& attributes = symbol.attributes;
  std::vector<bool> evaluated(symbol.arity(), attributes.strategy.empty());
  for (int position : attributes.strategy) {
    if (position == 0) continue;
    evaluated[position - 1] = true;
    if (attributes.associative || attributes.commutative) evaluated = {true, true};
  }
  return evaluated;
}

}  // namespace

Store::Store(std::shared_ptr<const Module> module, const Limits& limits)
    : module_(std::move(module)),
      data_(module_->signature.data()),
      statements_(*module_),
      watchdog_(attainable(limits)),
      heap_(std::make_unique<Heap>(watchdog_)),
      traits_(module_->signature.symbol_count()),
      boxes_integers_(!traits(integer_symbol).inert || refines_integers(signature())) {}

Store::~Store() = default;

void Store::learn_traits(SymbolId id) {
  traits_[id] = std::make_unique<SymbolTraits>();
  SymbolTraits& traits = *traits_[id];
  traits.has_memberships = !statements_.memberships(id).empty();
  traits.inert = !traits.has_memberships && statements_.equations(id).empty();
  if (id < first_operator) return;

  const Symbol& symbol = signature().symbol(id);
  const Attributes& attributes = symbol.attributes;
  const bool is_data = id == data_.true_symbol || id == data_.false_symbol || id == data_.successor;
  traits.theory = theory_of(attributes);
  traits.width = width_of(traits.theory, symbol.arity());
  traits.inert = traits.inert && (attributes.builtin.empty() || is_data);
  traits.evaluated = evaluated_arguments(symbol);
  traits.sorts = std::make_unique<SortDiagram>(SortDiagram::general(signature(), id));
  if (!attributes.identity.empty()) traits.identity = heap_->keep(build(attributes.identity));
  if (traits.inert && symbol.arity() == 0) traits.constant = heap_->keep(apply_plain(id, {}));
}

Term Store::apply(SymbolId symbol, std::span<const Term> arguments) {
  const SymbolTraits& known = traits(symbol);
  switch (known.theory) {
    case Theory::List:
    case Theory::Bag: return RopeBuilder(*this, symbol).combine(arguments);
    case Theory::Binary: return apply_binary(symbol, arguments[0], arguments[1]);
    case Theory::Iterated:
      return apply_iterated(symbol, arguments[0], arguments.size() > 1 ? arguments[1] : Term::small(1));
    default: break;
  }
  if (known.constant) return known.constant;
  if (symbol == data_.minus && arguments[0].symbol() == integer_symbol && sign_of(arguments[0]) > 0) {
    return as_integer(*this, subtract_counts(*this, Term::small(0), arguments[0]));
  }
  return apply_plain(symbol, arguments);
}

Term Store::apply_binary(SymbolId symbol, Term left, Term right) {
  const Attributes& attributes = signature().symbol(symbol).attributes;
  const Term identity = traits(symbol).identity;
  if (identity && attributes.left_identity && equal(left, identity)) return right;
  if (identity && attributes.right_identity && equal(right, identity)) return left;
  if (attributes.idempotent && equal(left, right)) return left;
  if (attributes.commutative && compare(left, right) > 0) std::swap(left, right);
  return apply_plain(symbol, std::array{left, right});
}

Term Store::apply_iterated(SymbolId symbol, Term argument, Term count) {
  count = as_count(*this, count);
  if (count == Term::small(0)) return argument;
  if (symbol == data_.successor && argument.symbol() == integer_symbol && sign_of(argument) >= 0) {
    return as_integer(*this, add_counts(*this, argument, count));
  }
  if (argument.symbol() == symbol) {
    count = add_counts(*this, count, argument.argument(1));
    argument = argument.argument(0);
  }
  return apply_plain(symbol, std::array{argument, count});
}

SortId Store::plain_sort(const SymbolTraits& traits, std::span<const Term> arguments) {
  SortId sort = traits.sorts->run([&](int index) { return sort_of(arguments[index]); });
  if (traits.theory != Theory::Iterated) return sort;
  // The sorts of f(t), f(f(t)), ... soon run in a cycle.
  absl::InlinedVector<SortId, 8> seen;
  const Term count = arguments[1];
  for (; std::find(seen.begin(), seen.end(), sort) == seen.end();
       sort = traits.sorts->run([&](int) { return sort; })) {
    seen.push_back(sort);
    if (count == Term::small(static_cast<std::int64_t>(seen.size()))) return sort;
  }
  const std::int64_t lead = std::find(seen.begin(), seen.end(), sort) - seen.begin();
  const std::int64_t period = static_cast<std::int64_t>(seen.size()) - lead;
  return seen[lead + count_modulo(subtract_counts(*this, count, Term::small(lead + 1)), period)];
}

Term Store::apply_plain(SymbolId symbol, std::span<const Term> arguments) {
  const SymbolTraits& known = traits(symbol);
  bool unsettled = known.has_memberships;
  bool suspended = !known.inert;
  for (std::size_t i = 0; i < known.evaluated.size(); ++i) {
    unsettled = unsettled || arguments[i].is_unsettled();
    suspended = suspended || (arguments[i].is_suspended() && known.evaluated[i]);
  }
  suspended = suspended || unsettled;
  const SortId sort = plain_sort(known, arguments);
  const auto flags = static_cast<std::uint8_t>((suspended ? Node::suspended | Node::has_slot : 0) |
                                               (unsettled ? Node::unsettled : 0));
  Node* node = heap_->allocate(1 + arguments.size() + (suspended ? 1 : 0));
  *node = {flags, Shape::Plain, sort, Node::label_of(symbol, static_cast<int>(arguments.size()))};
  std::copy(arguments.begin(), arguments.end(), node->fields());
  if (suspended) node->slot() = Term();
  return Term(node);
}

void Store::refresh_sort(Node* node) {
  if (node->shape == Shape::Plain) node->sort = plain_sort(traits(node->symbol()), node->arguments());
  if (node->shape == Shape::Rope) RopeBuilder(*this, node->symbol()).refresh_sort(node);
}

void Store::arguments_of(Term term, std::vector<Term>& out) const {
  if (!term.is_node()) return;
  if (term.node()->shape != Shape::Rope) {
    out.insert(out.end(), term.node()->arguments().begin(), term.node()->arguments().end());
    return;
  }
  // Doubling a list is cheap, so its leaves may be far more than memory holds.
  const auto leaves = static_cast<std::size_t>(rope::leaves_of(term.node()));
  if (leaves > watchdog_.limits().max_memory / sizeof(Term)) watchdog_.out_of_memory();
  for (rope::Cursor cursor(term.symbol(), term); !cursor.done();) out.push_back(cursor.next());
}

Term Store::intern(Term term) { return heap_->intern(term); }

Root::Root(Store& store, Term term)
    : roots_(&store.heap().client_roots()), entry_(roots_->insert(roots_->end(), term)) {}

Root& Root::operator=(const Root& other) {
  if (this == &other) return *this;
  other.roots_->splice(other.roots_->end(), *roots_, entry_);
  roots_ = other.roots_;
  set(other.get());
  return *this;
}

}  // namespace lazuli
