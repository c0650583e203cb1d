#include "strategies/compiler/term_template.h"

#include <absl/container/inlined_vector.h>

#include "engine/matching/pattern.h"
#include "engine/store/heap.h"

namespace lazuli {

TermTemplate::TermTemplate(Store& store, Term term) : store_(&store) {
  // A suspended term is built afresh: a constant would keep its normal form, perhaps a stream, for ever.
  const absl::flat_hash_set<Term> open = subterms_holding(
      term, [](Term each) { return each.symbol() == variable_symbol || each.is_suspended(); });
  absl::flat_hash_map<Term, std::uint32_t> step_of;
  std::vector<Term> pending = {term};
  std::vector<Term> arguments;
  while (!pending.empty()) {
    const Term next = pending.back();
    if (step_of.contains(next)) {
      pending.pop_back();
      continue;
    }
    if (next.symbol() == variable_symbol) {
      steps_.push_back({variable_symbol, {}, static_cast<std::uint32_t>(variables_.size()), 0});
      variables_.push_back(next);
    } else if (next.symbol() < first_operator || !open.contains(next)) {
      steps_.push_back({no_symbol, store.heap().keep(next), 0, 0});
    } else {
      arguments.clear();
      store.arguments_of(next, arguments);
      const std::size_t waiting = pending.size();
      for (Term argument : arguments) {
        if (!step_of.contains(argument)) pending.push_back(argument);
      }
      if (pending.size() > waiting) continue;
      steps_.push_back({next.symbol(),
                        {},
                        static_cast<std::uint32_t>(arguments_.size()),
                        static_cast<std::uint32_t>(arguments.size())});
      for (Term argument : arguments) arguments_.push_back(step_of.at(argument));
    }
    step_of.emplace(next, steps_.size() - 1);
  }
}

Term TermTemplate::build(std::span<const Term> values) {
  absl::InlinedVector<Term, 32> terms;
  absl::InlinedVector<Term, 32> arguments;
  for (const Step& step : steps_) {
    if (step.symbol == no_symbol || step.symbol == variable_symbol) {
      terms.push_back(step.symbol == no_symbol ? step.constant : values[step.first]);
      continue;
    }
    arguments.clear();
    for (std::uint32_t i = 0; i < step.count; ++i) arguments.push_back(terms[arguments_[step.first + i]]);
    terms.push_back(store_->apply(step.symbol, arguments));
  }
  return terms.back();
}

}  // namespace lazuli
