#include "strategies/trace/tracer.h"

#include <absl/strings/str_cat.h>

#include <algorithm>

#include "strategies/solver.h"

namespace lazuli {
namespace {

using EventKind = TraceEvent::Kind;

constexpr std::size_t strategies_shown = 3;

// The redex's frame is at the zero of its stage, and any other at the argument that it is reducing.
StrategyPlace place_of(Store& store, const StepperFrame& frame, bool is_redex) {
  const SymbolId symbol = frame.term.get().symbol();
  int position = is_redex ? 0 : frame.to_reduce.back() + 1;
  if (store.traits(symbol).is_rope()) position = std::min(position, 2);
  StrategyPlace place{store.signature().symbol(symbol).name};
  for (std::size_t stage = 0; stage < frame.strategy.stages.size(); ++stage) {
    Strategy::Stage arguments = frame.strategy.stages[stage];
    arguments.push_back(-1);
    for (int argument : arguments) {
      if (stage == frame.stage && argument + 1 == position) place.index = place.strategy.size();
      place.strategy.push_back(argument + 1);
    }
  }
  return place;
}

// The stepper builds a term anew after each stage, even if no argument has changed.
bool is_copy_of(Store& store, Term term, Term original) {
  if (!original || !original.is_suspended() || original.symbol() != term.symbol() ||
      term.symbol() < first_operator)
    return false;
  std::vector<Term> arguments[2];
  store.arguments_of(term, arguments[0]);
  store.arguments_of(original, arguments[1]);
  return arguments[0] == arguments[1];
}

}  // namespace

StepLimit::StepLimit(std::size_t most)
    : std::runtime_error(
          absl::StrCat("the limit of ", most, " step", most == 1 ? "" : "s", " (--steps) was reached")) {}

Tracer::Tracer(Rewriter& rewriter, TraceOptions options, TraceSink sink)
    : rewriter_(rewriter),
      store_(rewriter.store()),
      options_(std::move(options)),
      sink_(std::move(sink)),
      painter_(store_, options_.paint),
      sharing_(store_) {
  if (options_.shares) painter_.is_known = [this](Term term) { return sharing_.find(term) != nullptr; };
  rewriter_.observe(this);
}

Tracer::~Tracer() { rewriter_.observe(nullptr); }

void Tracer::descend(const StepperPath& path) {
  frames_.push_back({&path});
  sharing_.descend();
}

void Tracer::ascend(Term normal_form) {
  frames_.pop_back();
  sharing_.ascend(normal_form, steps_);
}

Term Tracer::visit(Term term) {
  if (!is_copy_of(store_, term, frames_.back().shared)) frames_.back().shared = term;
  const Sharing::Result* known = options_.shares ? sharing_.find(term) : nullptr;
  if (known == nullptr) {
    sharing_.visit(term, steps_);
    return {};
  }
  if (is_muted) return known->normal_form;
  if (passes(term, nullptr)) {
    TraceEvent event = describe(EventKind::Reuse, term, nullptr);
    event.note = known->first_step == known->last_step
                     ? absl::StrCat("step ", known->first_step)
                     : absl::StrCat("steps ", known->first_step, "-", known->last_step);
    show_step(std::move(event), known->normal_form);
  }
  ++steps_;
  ++reuses_;
  return known->normal_form;
}

void Tracer::rewrite(Term redex, Term result, Solver* solver) {
  if (is_muted) return;
  if (passes(redex, solver) && (solver != nullptr || options_.shows_builtins)) {
    const Signature& signature = store_.signature();
    const EventKind kind = solver == nullptr                           ? EventKind::Builtin
                           : solver->rule().statement->is_membership() ? EventKind::Membership
                                                                       : EventKind::Equation;
    TraceEvent event = describe(kind, redex, solver);
    if (kind == EventKind::Builtin) event.note = signature.symbol(redex.symbol()).name;
    if (kind == EventKind::Membership) event.note = signature.sorts().name(store_.sort_of(result));
    show_step(std::move(event), result);
  }
  ++steps_;
}

void Tracer::begin_condition(Solver& solver, std::size_t index) {
  const Condition& condition = solver.rule().statement->conditions[index];
  const bool is_shown =
      !is_muted && conditions_.size() < options_.condition_depth && passes(solver.subject(), &solver);
  if (is_shown) {
    TraceEvent event = describe(EventKind::Condition, solver.subject(), &solver);
    event.is_later_condition = index > 0;
    event.note = condition_text(store_.signature(), condition, [&](const Expression& side) {
      if (&side == &condition.left && condition.form == Condition::Form::Match)
        return Printer(store_.signature(), {.format = false}, variables_of(*solver.rule().statement))
            .to_string(side);
      return painter_.term(solver.instantiate(side)).text;
    });
    sink_(event);
  }
  conditions_.push_back({&condition, is_shown});
}

void Tracer::end_condition(bool holds, Term left, Term right) {
  const OpenCondition open = conditions_.back();
  conditions_.pop_back();
  if (!open.is_shown) return;
  sink_({.kind = holds ? EventKind::Holds : EventKind::Fails,
         .depth = conditions_.size(),
         .note = painter_.verdict(*open.condition, holds, left, right)});
}

// A membership may concern a term that is not on the path: a lazy argument, or a variable's value.
std::span<const StepperFrame> Tracer::path_to(Term redex) const {
  if (frames_.empty() || frames_.back().path->back().term.get() != redex) return {};
  return *frames_.back().path;
}

bool Tracer::passes(Term redex, const Solver* solver) const {
  if (steps_ + 1 < options_.first_step) return false;
  const std::size_t ancestors = std::max<std::size_t>(path_to(redex).size(), 1) - 1;
  if (conditions_.size() > options_.condition_depth || ancestors > options_.term_depth) return false;
  const bool has_label = solver != nullptr && options_.labels.contains(solver->rule().statement->label);
  const std::string& name = store_.signature().symbol(redex.symbol()).name;
  return (options_.labels.empty() || has_label) &&
         (options_.operators.empty() || options_.operators.contains(name));
}

TraceEvent Tracer::describe(TraceEvent::Kind kind, Term redex, Solver* solver) {
  const std::span<const StepperFrame> path = path_to(redex);
  TraceEvent event{.kind = kind, .depth = conditions_.size(), .origin = origin()};
  event.term = path.empty() ? painter_.redex({}, redex)
                            : painter_.redex(path.first(path.size() - 1), frames_.back().shared);
  // A result is reused, or a sort lowered, outside the redex's own strategy.
  const bool is_at_zero =
      kind != EventKind::Reuse && (solver == nullptr || !solver->rule().statement->is_membership());
  const std::size_t end = path.size() - (is_at_zero || path.empty() ? 0 : 1);
  event.has_more_strategies = end > strategies_shown;
  for (std::size_t index = end - std::min(end, strategies_shown); index < end; ++index)
    event.strategies.push_back(place_of(store_, path[index], index + 1 == path.size()));
  if (solver == nullptr) return event;

  const Rule& rule = solver->rule();
  const auto [cited, is_new] = citations_.try_emplace(rule.number);
  if (is_new) cited->second = Citation::of(store_.signature(), *rule.statement);
  event.statement = cited->second;
  const VariableSorts bare = variables_of(*rule.statement);
  for (int variable = 0; variable < rule.variables.size(); ++variable) {
    const auto& [name, sort] = rule.variables[variable];
    if (!solver->value_of(variable)) continue;
    event.substitution.emplace_back(
        bare.at(name) == sort ? name : name + ":" + store_.signature().sorts().name(sort),
        painter_.value(solver->value_of(variable)));
  }
  std::ranges::sort(event.substitution, {}, [](const auto& binding) { return binding.first; });
  const auto [before, after] = solver->extension();
  if (before) event.unmatched_before = painter_.term(before).text;
  if (after) event.unmatched_after = painter_.term(after).text;
  return event;
}

void Tracer::count_shown() {
  if (shown_++ == options_.most_steps) throw StepLimit(options_.most_steps);
}

void Tracer::show_step(TraceEvent event, Term result) {
  count_shown();
  event.number = steps_ + 1;
  event.result = painter_.term(result);
  sink_(event);
}

}  // namespace lazuli
