// What the ExpressionCompiler can tell of a term without emitting code, and what it must share.

#include <algorithm>

#include "strategies/compiler/expression_compiler.h"

namespace lazuli {
namespace {

// Inlining can double a term at each level, though the store shares its parts.
constexpr std::size_t largest_walked = 5000;

void add_subterms(Term term, absl::flat_hash_set<Term>& subterms) {
  if (term.symbol() < first_operator || !subterms.insert(term).second) return;
  for (Term argument : term.node()->arguments()) add_subterms(argument, subterms);
}

}  // namespace

ExpressionCompiler::Pending::Pending(ExpressionCompiler& expressions, std::span<const Term> terms, int except)
    : terms_(expressions.pending_), size_(terms_.size()) {
  for (int index = 0; index < std::ssize(terms); ++index) {
    if (index != except && terms[index] && terms[index].symbol() >= first_operator)
      terms_.push_back(terms[index]);
  }
}

ExpressionCompiler::Summary ExpressionCompiler::summary_of(Term term) {
  if (term.symbol() < first_operator) return {term.symbol() == variable_symbol, term.is_suspended()};
  if (const auto found = summaries_.find(term); found != summaries_.end()) return found->second;
  Summary summary{.is_suspended = term.is_suspended()};
  for (Term argument : term.node()->arguments()) {
    const Summary inner = summary_of(argument);
    summary = {summary.is_open || inner.is_open, summary.is_suspended || inner.is_suspended,
               std::min(summary.size + inner.size, largest_walked + 1)};
  }
  return summaries_[term] = summary;
}

// A constant with a suspended part would keep that part's normal form, perhaps a whole stream, for ever.
bool ExpressionCompiler::is_ready(Term term) {
  if (term.symbol() < first_operator) return true;
  const Summary summary = summary_of(term);
  return !summary.is_open && !summary.is_suspended;
}

bool ExpressionCompiler::is_large(Term term) { return summary_of(term).size > largest_walked; }

bool ExpressionCompiler::is_value(Term term) {
  if (term.symbol() == variable_symbol) return facts_of(term).is_normal;
  if (is_ready(term)) return !term.is_suspended();
  if (!program_.survey().is_constructor(term.symbol())) return false;
  return std::ranges::all_of(program_.operator_of(term.symbol()).strategy.stages.front(),
                             [&](int index) { return is_value(term.argument(index)); });
}

bool ExpressionCompiler::is_fresh(Term term) {
  return !emitter_.knowledge().as_written.contains(term) && !emitter_.knowledge().normal_forms.contains(term);
}

bool ExpressionCompiler::has_known_part(Term term) {
  absl::flat_hash_set<Term> subterms;
  add_subterms(term, subterms);
  return std::ranges::any_of(subterms, [&](Term each) { return each.is_suspended() && !is_fresh(each); });
}

absl::flat_hash_set<Term> ExpressionCompiler::needed_later() const {
  absl::flat_hash_set<Term> subterms;
  for (Term term : pending_) add_subterms(term, subterms);
  return subterms;
}

void ExpressionCompiler::share_before_branching(std::span<const Term> terms, Term first) {
  if (pending_.empty() || std::ranges::none_of(terms, [&](Term each) { return has_unbuilt_call(each); }))
    return;
  const absl::flat_hash_set<Term> later = needed_later();
  absl::flat_hash_set<Term> seen;
  add_subterms(first, seen);
  for (std::vector<Term> waiting(terms.begin(), terms.end()); !waiting.empty();) {
    const Term term = waiting.back();
    waiting.pop_back();
    if (!has_unbuilt_call(term) || !is_fresh(term) || !seen.insert(term).second) continue;
    const bool is_costly = !store_.traits(term.symbol()).inert &&
                           program_.operator_of(term.symbol()).primitive == Primitive::None;
    if (is_costly && later.contains(term)) {
      suspend(term);
    } else {
      store_.arguments_of(term, waiting);
    }
  }
}

}  // namespace lazuli
