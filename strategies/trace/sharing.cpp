#include "strategies/trace/sharing.h"

namespace lazuli {

Term Sharing::key_of(Term term) const {
  return store_.signature().symbol(term.symbol()).attributes.memo ? store_.intern(term) : term;
}

void Sharing::visit(Term term, std::uint64_t steps) {
  if (term.is_suspended()) visited_.emplace_back(term, steps);
}

void Sharing::ascend(Term normal_form, std::uint64_t steps) {
  for (; visited_.size() > frames_.back(); visited_.pop_back()) {
    const auto [term, steps_before] = visited_.back();
    if (steps > steps_before && !store_.equal(term, normal_form))
      results_.try_emplace(key_of(term), Result{normal_form, steps_before + 1, steps});
  }
  frames_.pop_back();
}

const Sharing::Result* Sharing::find(Term term) const {
  if (!term.is_suspended()) return nullptr;
  const auto found = results_.find(key_of(term));
  return found == results_.end() ? nullptr : &found->second;
}

}  // namespace lazuli
