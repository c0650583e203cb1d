// The recursion here follows a tree's height, which balancing keeps logarithmic.

#include "engine/store/rope_builder.h"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <bit>

#include "engine/store/heap.h"

namespace lazuli {
namespace {

bool balanced(std::int64_t left, std::int64_t right) { return left <= 3 * right && right <= 3 * left; }

std::uint8_t flags_of(Term term) { return term.is_node() ? term.node()->flags : 0; }

}  // namespace

inline SortId RopeBuilder::declared_sort(Term left, Term right) const {
  return traits_.sorts->run([&](int index) {
    const Term side = index == 0 ? left : right;
    return is_branch(side) ? rope::declared_sort_of(side.node()) : store_.sort_of(side);
  });
}

Term RopeBuilder::branch(Term left, Term right) {
  const std::uint8_t below = flags_of(left) | flags_of(right);
  const bool unsettled = traits_.has_memberships || (below & Node::unsettled) != 0;
  const bool suspended =
      !normal_ && (!traits_.inert || unsettled || ((below & Node::suspended) != 0 && traits_.evaluated[0]));
  const int width = traits_.width;
  const SortId sort = declared_sort(left, right);
  const auto flags = static_cast<std::uint8_t>((suspended ? Node::suspended | Node::has_slot : 0) |
                                               (unsettled ? Node::unsettled : 0));
  Node* node = store_.heap().allocate(1 + width + (suspended ? 1 : 0));
  *node = {flags, Shape::Rope, sort, Node::label_of(symbol_, width)};
  Term* fields = node->fields();
  fields[rope::left_field] = left;
  fields[rope::right_field] = right;
  fields[rope::summary_field] = rope::summary(weight(left) + weight(right), sort);
  if (traits_.theory == Theory::Bag) fields[rope::first_field] = rope::first(symbol_, left);
  if (suspended) fields[width] = Term();
  return Term(node);
}

void RopeBuilder::refresh_sort(Node* node) {
  const SortId sort = declared_sort(node->fields()[rope::left_field], node->fields()[rope::right_field]);
  node->fields()[rope::summary_field] = rope::summary(rope::leaves_of(node), sort);
  if (node->has(Node::unsettled)) node->sort = sort;
}

// For sides that one rotation, single or double, can balance.
Term RopeBuilder::rebalance(Term left, Term right) {
  const std::int64_t left_weight = weight(left);
  const std::int64_t right_weight = weight(right);
  if (balanced(left_weight, right_weight)) return branch(left, right);
  const bool leans_right = right_weight > left_weight;
  const Term inner = leans_right ? rope::left(right) : rope::right(left);
  const Term outer = leans_right ? rope::right(right) : rope::left(left);
  const std::int64_t light = std::min(left_weight, right_weight);
  if (!is_branch(inner) ||
      (balanced(light, weight(inner)) && balanced(light + weight(inner), weight(outer)))) {
    return leans_right ? branch(branch(left, inner), outer) : branch(outer, branch(inner, right));
  }
  const Term first = branch(leans_right ? left : outer, rope::left(inner));
  return branch(first, branch(rope::right(inner), leans_right ? outer : right));
}

Term RopeBuilder::join(Term left, Term right) {
  if (!left || !right) return left ? left : right;
  if (balanced(weight(left), weight(right))) return branch(left, right);
  if (weight(left) > weight(right)) return rebalance(rope::left(left), join(rope::right(left), right));
  return rebalance(join(left, rope::left(right)), rope::right(right));
}

Term RopeBuilder::cut(Term whole, std::int64_t from, std::int64_t to) {
  if (from >= to) return {};
  if (from == 0 && to == weight(whole)) return whole;
  const std::int64_t middle = weight(rope::left(whole));
  const Term left = cut(rope::left(whole), from, std::min(to, middle));
  return join(left, cut(rope::right(whole), std::max<std::int64_t>(from - middle, 0), to - middle));
}

Term RopeBuilder::without(Term whole, std::int64_t index) {
  if (!is_branch(whole)) return {};
  const std::int64_t middle = weight(rope::left(whole));
  if (index < middle) return join(without(rope::left(whole), index), rope::right(whole));
  return join(rope::left(whole), without(rope::right(whole), index - middle));
}

Term RopeBuilder::vouch(Term part) {
  if (normal_ && part && is_branch(part)) mark_normal(part);
  return part;
}

void RopeBuilder::mark_normal(Term whole) {
  if (!whole.is_suspended()) return;
  whole.node()->flags &= ~Node::suspended;
  if (whole.node()->shape != Shape::Rope) return;
  for (Term side : {rope::left(whole), rope::right(whole)}) {
    if (rope::is_branch(whole.symbol(), side)) mark_normal(side);
  }
}

Term RopeBuilder::from_leaves(std::span<const Term> leaves) {
  if (leaves.size() <= 1) return leaves.empty() ? Term() : leaves[0];
  const Term left = from_leaves(leaves.first(leaves.size() / 2));
  return branch(left, from_leaves(leaves.subspan(leaves.size() / 2)));
}

Term RopeBuilder::combine(std::span<const Term> arguments) {
  const Term whole = traits_.theory == Theory::Bag ? combine_bag(arguments) : combine_list(arguments);
  if (!whole) return traits_.identity;
  if (weight(whole) > rope::max_leaves) {
    throw LimitReached(Limit::Size,
                       absl::StrCat("a term of '", store_.signature().symbol(symbol_).name,
                                    "' would exceed the limit of ", rope::max_leaves, " arguments"));
  }
  return whole;
}

Term RopeBuilder::combine_list(std::span<const Term> arguments) {
  const Term identity = traits_.identity;
  const Attributes& attributes = store_.signature().symbol(symbol_).attributes;
  const bool one_sided = identity && attributes.left_identity != attributes.right_identity;
  Term whole;
  absl::InlinedVector<Term, 8> run;  // Leaves that follow `whole`; many are cheaper to build at once.
  for (Term argument : arguments) {
    if (!argument || (identity && !one_sided && store_.equal(argument, identity))) continue;
    if (!one_sided && arguments.size() > 2 && !is_branch(argument)) {
      run.push_back(argument);
      continue;
    }
    whole = join(whole, from_leaves(run));
    run.clear();
    if (one_sided && whole) {
      // Such an identity survives only at the end where it has nothing to vanish into.
      Term& side = attributes.left_identity ? whole : argument;
      const std::int64_t seam = attributes.left_identity ? weight(whole) - 1 : 0;
      if (store_.equal(rope::at(symbol_, side, seam), identity)) side = without(side, seam);
    }
    whole = join(whole, argument);
  }
  return join(whole, from_leaves(run));
}

bool RopeBuilder::is_droppable(Term duplicate) {
  if (duplicate_sort_ == no_sort) return false;
  if (!store_.signature().sorts().is_subsort(store_.sort_of(duplicate), duplicate_sort_)) return false;
  ++duplicates_dropped_;
  return true;
}

Term RopeBuilder::insert(Term whole, Term leaf) {
  if (!is_branch(whole)) {
    const int order = store_.compare(leaf, whole);
    if (order == 0 && is_droppable(leaf)) return whole;
    return order < 0 ? branch(leaf, whole) : branch(whole, leaf);
  }
  const Term left = rope::left(whole);
  const Term right = rope::right(whole);
  const bool goes_left = store_.compare(leaf, rope::first(symbol_, right)) < 0;
  const Term side = insert(goes_left ? left : right, leaf);
  if (side == (goes_left ? left : right)) return whole;
  return goes_left ? rebalance(side, right) : rebalance(left, side);
}

// O(m log n) for a small side, and O(m + n) at worst.
Term RopeBuilder::merge(Term left, Term right) {
  if (!left || !right) return left ? left : right;
  if (weight(left) < weight(right)) std::swap(left, right);
  const auto height = static_cast<std::int64_t>(std::bit_width(static_cast<std::uint64_t>(weight(left))));
  if (!is_branch(right)) return insert(left, right);
  if (weight(right) * height < weight(left)) {
    for (rope::Cursor cursor(symbol_, right); !cursor.done();) left = insert(left, cursor.next());
    return left;
  }
  std::vector<Term> leaves;
  store_.arguments_of(left, leaves);
  store_.arguments_of(right, leaves);
  std::inplace_merge(leaves.begin(), leaves.begin() + weight(left), leaves.end(),
                     [&](Term one, Term other) { return store_.compare(one, other) < 0; });
  if (duplicate_sort_ != no_sort) {
    auto is_copy = [&](Term one, Term other) { return store_.equal(one, other) && is_droppable(other); };
    leaves.erase(std::unique(leaves.begin(), leaves.end(), is_copy), leaves.end());
  }
  return from_leaves(leaves);
}

Term RopeBuilder::combine_bag(std::span<const Term> arguments) {
  if (arguments.size() > 2) {
    // Halving keeps the total at O(n log n).
    const Term left = combine_bag(arguments.first(arguments.size() / 2));
    return merge(left, combine_bag(arguments.subspan(arguments.size() / 2)));
  }
  Term whole;
  for (Term argument : arguments) {
    if (argument && !(traits_.identity && store_.equal(argument, traits_.identity)))
      whole = merge(whole, argument);
  }
  return whole;
}

}  // namespace lazuli
