// The recursion here follows a tree's height, which balancing keeps logarithmic.

#include "engine/store/rope_builder.h"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <bit>

#include "engine/store/heap.h"

namespace lazuli {
namespace {

// So many are best added to a list, or dropped from it, one at a time.
constexpr std::int64_t few_leaves = 4;

bool balanced(std::int64_t left, std::int64_t right) { return left <= 3 * right && right <= 3 * left; }

std::uint8_t flags_of(Term term) { return term.is_node() ? term.node()->flags : 0; }

}  // namespace

// A leaf's is as if it were a branch.
inline Term RopeBuilder::summary_of(Term term) const {
  return is_branch(term) ? term.argument(rope::summary_field) : rope::summary(1, 0, store_.sort_of(term));
}

inline SortId RopeBuilder::declared_sort(SortId left, SortId right) const {
  return traits_.sorts->run([=](int index) { return index == 0 ? left : right; });
}

Term RopeBuilder::branch(Term left, Term right) {
  const rope::Summary one(summary_of(left));
  const rope::Summary other(summary_of(right));
  const int loose = one.slack + other.slack;
  const SortId sort = declared_sort(one.sort, other.sort);
  std::uint8_t flags = (flags_of(left) | flags_of(right)) & (Node::suspended | Node::unsettled);
  if (traits_.has_memberships) flags |= Node::unsettled;
  const bool suspended =
      !normal_ && (!traits_.inert || (flags & Node::unsettled) != 0 || (flags != 0 && traits_.evaluated[0]));
  flags = (flags & Node::unsettled) | (suspended ? Node::suspended | Node::has_slot : 0);

  const int width = traits_.width;
  Node* node = store_.heap().allocate(1 + width + (suspended ? 1 : 0));
  *node = {flags, Shape::Rope, sort, Node::label_of(symbol_, width)};
  Term* fields = node->fields();
  fields[rope::left_field] = left;
  fields[rope::right_field] = right;
  fields[rope::summary_field] = rope::summary(
      one.leaves + other.leaves, loose == 0 && balanced(one.leaves, other.leaves) ? 0 : loose + 1, sort);
  if (width > rope::first_field) fields[rope::first_field] = rope::first(symbol_, left);
  if (suspended) fields[width] = Term();
  return Term(node);
}

void RopeBuilder::refresh_sort(Node* node) {
  const SortId sort = declared_sort(rope::Summary(summary_of(node->fields()[rope::left_field])).sort,
                                    rope::Summary(summary_of(node->fields()[rope::right_field])).sort);
  node->fields()[rope::summary_field] = rope::summary(rope::leaves_of(node), rope::slack_of(node), sort);
  if (node->has(Node::unsettled)) node->sort = sort;
}

// A new leaf goes below the root, so that the other end stays as near to the root as it was.
Term RopeBuilder::append(Term left, Term right) {
  if (!left || !right) return left ? left : right;
  if (is_branch(left) && is_branch(right)) return tidy(join(left, right));
  if (slack(left) > 0) return tidy(branch(rope::left(left), branch(rope::right(left), right)));
  if (slack(right) > 0) return tidy(branch(branch(left, rope::left(right)), rope::right(right)));
  return branch(left, right);
}

// Drops the first or last leaf, as `end` is the left or right field. The path to it is turned inside out,
// which leaves the next leaves at the top.
Term RopeBuilder::without_end(Term whole, int end) {
  if (!is_branch(whole)) return {};
  auto attach = [&](Term near, Term far) {
    return end == rope::left_field ? branch(near, far) : branch(far, near);
  };
  Term rest;
  for (Term part = whole.argument(end); is_branch(part); part = part.argument(end)) {
    rest = rest ? attach(part.argument(1 - end), rest) : part.argument(1 - end);
  }
  return rest ? tidy(attach(rest, whole.argument(1 - end))) : whole.argument(1 - end);
}

// Joins the balanced pieces below the loose branches, small neighbours first.
Term RopeBuilder::tidy(Term whole) {
  if (!whole || slack(whole) <= rope::max_slack) return whole;
  std::vector<Term> pending = {whole};
  std::vector<Term> joined;
  auto join_last_two = [&] {
    const Term last = joined.back();
    joined.pop_back();
    joined.back() = join(joined.back(), last);
  };
  while (!pending.empty()) {
    const Term piece = pending.back();
    pending.pop_back();
    if (slack(piece) > 0) {
      pending.insert(pending.end(), {rope::right(piece), rope::left(piece)});
      continue;
    }
    while (joined.size() > 1 &&
           weight(joined[joined.size() - 2]) <= std::max(weight(joined.back()), weight(piece))) {
      join_last_two();
    }
    joined.push_back(piece);
  }
  while (joined.size() > 1) join_last_two();
  return joined.front();
}

Term RopeBuilder::slice(Term whole, std::int64_t from, std::int64_t to) {
  if (from >= to) return {};
  const std::int64_t size = weight(whole);
  if (from > few_leaves || to < size - few_leaves) return vouch(tidy(cut(whole, from, to)));
  for (; from > 0; --from) whole = without_end(whole, rope::left_field);
  for (; to < size; ++to) whole = without_end(whole, rope::right_field);
  return vouch(whole);
}

Term RopeBuilder::erase(Term whole, std::int64_t index) {
  if (index == 0 || index + 1 == weight(whole)) {
    return vouch(without_end(whole, index == 0 ? rope::left_field : rope::right_field));
  }
  return vouch(tidy(without(whole, index)));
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
    if (!one_sided && std::ssize(arguments) > 1 + few_leaves && !is_branch(argument)) {
      run.push_back(argument);
      continue;
    }
    if (!run.empty()) whole = append(whole, from_leaves(run));
    run.clear();
    if (one_sided && whole) {
      // Such an identity survives only at the end where it has nothing to vanish into.
      Term& side = attributes.left_identity ? whole : argument;
      const std::int64_t seam = attributes.left_identity ? weight(whole) - 1 : 0;
      if (store_.equal(rope::at(symbol_, side, seam), identity)) side = without(side, seam);
    }
    whole = append(whole, argument);
  }
  return run.empty() ? whole : append(whole, from_leaves(run));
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
  if (!is_branch(right)) return tidy(insert(left, right));
  if (weight(right) * height < weight(left)) {
    for (rope::Cursor cursor(symbol_, right); !cursor.done();) left = tidy(insert(left, cursor.next()));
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
