#include "ocl/trace/origins.h"

namespace lazuli::ocl {

Origins::Origin Origins::of(Term term) const {
  const auto found = origins_.find(term);
  return found == origins_.end() ? Origin() : found->second;
}

// A term that is new here is the frame's own, with its reduced arguments put in.
void Origins::visit(Term term) {
  if (term.symbol() >= first_operator) frames_.back() = origins_.try_emplace(term, current()).first->second;
}

void Origins::rewrite(Term result, const Rule* rule) {
  const std::span<const Span> spans =
      rule == nullptr ? std::span<const Span>() : program_.origins(rule->number);
  if (!spans.empty()) follow(rule->statement->right, spans, result);
  spread(result);
}

void Origins::follow(const Expression& right, std::span<const Span> spans, Term result) {
  std::vector<std::pair<Term, Origin>> nodes(right.size());
  nodes.back() = {result, current()};
  for (Expression::Index node = right.size(); node-- > 0;) {
    auto& [term, origin] = nodes[node];
    if (!term || !right.is_application(node) || term.symbol() != right.symbol(node)) continue;
    if (node < spans.size() && spans[node].file) origin = {spans[node], ++instances_};
    origins_[term] = origin;
    if (store_.traits(term.symbol()).theory != Theory::Free) continue;
    int place = 0;
    for (const Expression::Index argument : right.arguments(node))
      nodes[argument] = {term.argument(place++), origin};
  }
}

void Origins::spread(Term result) {
  std::vector<Term> pending = {result};
  while (!pending.empty()) {
    const Term term = pending.back();
    pending.pop_back();
    if (term.symbol() >= first_operator && origins_.try_emplace(term, current()).second)
      store_.arguments_of(term, pending);
  }
}

}  // namespace lazuli::ocl
