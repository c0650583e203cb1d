#include "strategies/compiler/services.h"

#include <cstring>

#include "engine/matching/matcher.h"
#include "engine/store/heap.h"
#include "engine/store/integers.h"
#include "engine/store/rope_builder.h"

namespace lazuli::services {
namespace {

using Operands = std::span<const Term>;

Term newcomer_among(SymbolId symbol, Operands arguments) {
  if (arguments.size() != 2 || !arguments[0] || !arguments[1]) return {};
  for (int side : {0, 1}) {
    if (!rope::is_branch(symbol, arguments[side]) && !arguments[1 - side].is_suspended())
      return arguments[side];
  }
  return {};
}

Term pack(Store& store, const Trail& trail) {
  const std::size_t size = trail.size() * sizeof(Trail::value_type);
  Node* node = store.allocate_bytes(scratch_symbol, no_sort, size);
  if (size > 0) std::memcpy(static_cast<void*>(node->fields() + 1), trail.data(), size);
  return Term(node);
}

void unpack(Term state, Trail& trail) {
  const std::string_view bytes = state.node()->bytes();
  trail.resize(bytes.size() / sizeof(Trail::value_type));
  if (!bytes.empty()) std::memcpy(trail.data(), bytes.data(), bytes.size());
}

}  // namespace

Service apply(Program& program, SymbolId symbol) {
  return [&store = program.store(), symbol](Operands arguments) { return store.apply(symbol, arguments); };
}

Service combine(Program& program, SymbolId symbol) {
  const Operator& known = program.operator_of(symbol);
  const bool is_normal = known.equations.empty() && !program.builtin_of(symbol).exists() &&
                         !program.store().traits(symbol).has_memberships;
  return [&program, symbol, is_normal, duplicates = known.idempotent_sort](Operands arguments) {
    RopeBuilder builder(program.store(), symbol, is_normal);
    builder.drop_duplicates(duplicates);
    const Term whole = builder.combine(arguments);
    program.meter().fuel -= builder.duplicates_dropped();
    program.results()[0] = newcomer_among(symbol, arguments);
    return whole;
  };
}

Service builtin(Program& program, SymbolId symbol) {
  return
      [call = program.builtin_of(symbol)](std::span<Term> operands) { return call.call_in_place(operands); };
}

Service fold(Program& program, SymbolId symbol) {
  return [call = program.builtin_of(symbol)](Operands whole) { return call.fold(whole[0]); };
}

Service predecessor(Program& program, Term count) {
  return [&store = program.store(), count](Operands operands) {
    const Term term = operands[0];
    const SymbolId successor = store.signature().data().successor;
    const bool is_number = term.symbol() == integer_symbol;
    if (!is_number && term.symbol() != successor) return Term();
    const Term surplus = subtract_counts(store, is_number ? term : term.argument(1), count);
    if (sign_of(surplus) < 0) return Term();
    return is_number ? surplus : store.apply(successor, {term.argument(0), surplus});
  };
}

Service match(Program& program, const MatchQuestion& question, std::vector<int> inputs,
              std::vector<int> outputs, bool is_resumable) {
  return [&program, matcher = std::make_shared<Matcher>(program.store(), question),
          subject_count = question.patterns.size(), inputs = std::move(inputs), outputs = std::move(outputs),
          is_resumable](Operands operands) {
    const Term state = operands[0];
    const Term newcomer = operands[1];
    const Operands subjects = operands.subspan(2, subject_count);
    const std::span<Term> values = matcher->values();
    for (std::size_t i = 0; i < inputs.size(); ++i) values[inputs[i]] = operands[2 + subject_count + i];
    if (state) unpack(state, matcher->trail());
    if (!(state ? matcher->find_next(subjects, newcomer) : matcher->find_first(subjects, newcomer)))
      return Term();
    Term* result = program.results();
    for (int variable : outputs) *result++ = values[variable];
    result[0] = matcher->extension().before;
    result[1] = matcher->extension().after;
    return is_resumable ? pack(program.store(), matcher->trail()) : Term::small(0);
  };
}

Service recall(Program& program) {
  return [&heap = program.store().heap()](Operands operands) {
    auto found = heap.memo_table().find(heap.intern(operands[0]));
    return found == heap.memo_table().end() ? Term() : found->second;
  };
}

Service memorise(Program& program) {
  return [&heap = program.store().heap()](Operands operands) {
    const Term normal_form = heap.intern(operands[1]);
    heap.memo_table()[heap.intern(operands[0])] = normal_form;
    return normal_form;
  };
}

Service mark_normal() {
  return [](Operands operands) {
    RopeBuilder::mark_normal(operands[0]);
    return operands[0];
  };
}

Service refresh_sort(Program& program, bool is_whole) {
  return [&store = program.store(), is_whole](Operands operands) {
    Node* node = operands[0].node();
    if (node->has(Node::unsettled)) store.refresh_sort(node);
    // Cleared before the memberships are tried, since their conditions may ask for this very sort.
    if (is_whole) node->flags &= ~Node::unsettled;
    return operands[0];
  };
}

Service is_above(Program& program, SortId sort) {
  return [&sorts = program.store().signature().sorts(), sort](Operands operands) {
    const SortId own = operands[0].node()->sort;
    return own != sort && sorts.is_subsort(sort, own) ? operands[0] : Term();
  };
}

Service lower_sort(SortId sort) {
  return [sort](Operands operands) {
    operands[0].node()->sort = sort;
    return operands[0];
  };
}

}  // namespace lazuli::services
