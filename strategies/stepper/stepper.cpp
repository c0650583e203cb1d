#include "strategies/stepper/stepper.h"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <numeric>

#include "engine/store/heap.h"
#include "engine/store/rope_builder.h"
#include "strategies/solver.h"

namespace lazuli {
namespace {

constexpr int deepest_nesting = 1500;
constexpr std::size_t bytes_per_frame = 400;  // With its roots, roughly.

}  // namespace

class Stepper::Nesting {
 public:
  explicit Nesting(Stepper& stepper) : depth_(stepper.nesting_) {
    if (depth_ >= deepest_nesting) {
      throw LimitReached(Limit::Stack, absl::StrCat("the stepper's limit of ", deepest_nesting,
                                                    " nested conditions was reached"));
    }
    ++depth_;
  }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --depth_; }

 private:
  int& depth_;
};

Stepper::Stepper(Store& store, const BuiltinTable& builtins, Meter& meter, Observer* observer)
    : store_(store),
      builtins_(builtins),
      meter_(meter),
      observer_(observer != nullptr ? *observer : nobody_),
      rules_(store) {}

Term Stepper::reduce(Term term) {
  if (!term.is_suspended()) return settle(term);
  const Nesting nesting(*this);
  Path path;
  descend(path, term);
  for (;;) {
    const std::size_t stack_bytes = path.size() * bytes_per_frame;
    if (stack_bytes > store_.watchdog().limits().max_stack)
      meter_.stack_overflow({{path.back().term.get().symbol(), 1}});
    if (store_.heap().wants_collection() && &observer_ == &nobody_)
      store_.heap().collect([](TermVisitor) {}, stack_bytes);
    Frame& frame = path.back();

    if (frame.term.get().is_suspended()) {
      // A position in the strategy: reduce that argument.
      if (!frame.to_reduce.empty()) {
        descend(path, frame.arguments[frame.to_reduce.back()].get());
        continue;
      }
      // A zero: try the top. Whatever comes of it starts its own strategy from the beginning.
      Term result = rebuild(frame);
      if (!result) result = observer_.visit(frame.term.get());
      if (!result) result = rewrite_at_top(frame);
      if (result) {
        start(frame, result);
        continue;
      }
      if (++frame.stage < frame.strategy.stages.size()) {
        begin_stage(frame);
        continue;
      }
      RopeBuilder::mark_normal(frame.term.get());
    }

    const Term normal_form = settle(frame.term.get());
    observer_.ascend(normal_form);
    path.pop_back();
    if (path.empty()) return normal_form;
    Frame& parent = path.back();
    parent.arguments[parent.to_reduce.back()].set(normal_form);
    parent.to_reduce.pop_back();
  }
}

std::vector<Term> Stepper::arguments_of(Term term) const {
  std::vector<Term> arguments;
  store_.arguments_of(term, arguments);
  return arguments;
}

void Stepper::descend(Path& path, Term term) {
  path.push_back({Root(store_, term)});
  observer_.descend(path);
  start(path.back(), term);
}

void Stepper::start(Frame& frame, Term term) {
  frame = {Root(store_, term), Strategy::of(store_.signature().symbol(term.symbol()))};
  if (term.is_suspended()) begin_stage(frame);
  if (const Term known = observer_.visit(term)) start(frame, known);
}

void Stepper::begin_stage(Frame& frame) {
  const Term term = frame.term.get();
  frame.arguments.clear();
  for (Term argument : arguments_of(term)) frame.arguments.emplace_back(store_, argument);
  frame.to_reduce = frame.strategy.stages[frame.stage];
  if (store_.traits(term.symbol()).is_rope() && !frame.to_reduce.empty()) {
    frame.to_reduce.resize(frame.arguments.size());
    std::iota(frame.to_reduce.begin(), frame.to_reduce.end(), 0);
  }
  std::reverse(frame.to_reduce.begin(), frame.to_reduce.end());
}

// Puts the reduced arguments in. If the axioms then make another term of it, returns that.
Term Stepper::rebuild(Frame& frame) {
  const SymbolId symbol = frame.term.get().symbol();
  if (frame.strategy.stages[frame.stage].empty()) return {};
  std::vector<Term> arguments;
  arguments.reserve(frame.arguments.size());
  for (const Root& argument : frame.arguments) arguments.push_back(argument.get());
  const Term rebuilt = store_.apply(symbol, arguments);
  frame.term.set(rebuilt);
  const bool has_collapsed =
      rebuilt.symbol() != symbol || std::count(arguments.begin(), arguments.end(), rebuilt) > 0;
  return has_collapsed ? rebuilt : Term();
}

Term Stepper::rewrite_at_top(const Frame& frame) {
  const SymbolId symbol = frame.term.get().symbol();
  const bool is_choosing = frame.stage == 0 && primitive_of(store_.signature(), symbol) == Primitive::If;
  if (!is_choosing) settle_arguments(frame.term);
  if (const Term result = apply_builtin(frame.term.get(), frame.stage == 0)) {
    meter_.count(symbol);
    observer_.rewrite(frame.term.get(), result, nullptr);
    return result;
  }
  if (is_choosing) return {};
  const bool is_last_stage = frame.stage + 1 == frame.strategy.stages.size();
  for (std::uint32_t number : store_.statements().equations(symbol)) {
    const Rule& rule = rules_[number];
    if (rule.statement->otherwise && !is_last_stage) break;
    Solver solver(store_, *this, rule, &observer_);
    if (!solver.solve(frame.term.get(), rule.extends_under(symbol), [] { return true; })) continue;
    const Term result = solver.result();
    count(solver, result);
    return result;
  }
  return {};
}

Term Stepper::apply_builtin(Term term, bool is_first_stage) {
  const Signature& signature = store_.signature();
  switch (primitive_of(signature, term.symbol())) {
    case Primitive::If: {
      const SymbolId condition = term.argument(0).symbol();
      if (is_first_stage && condition == signature.data().true_symbol) return term.argument(1);
      return is_first_stage && condition == signature.data().false_symbol ? term.argument(2) : Term();
    }
    case Primitive::Equal: return store_.boolean(store_.equal(term.argument(0), term.argument(1)));
    case Primitive::NotEqual: return store_.boolean(!store_.equal(term.argument(0), term.argument(1)));
    case Primitive::SortTest: {
      const SortId tested = signature.symbol(term.symbol()).attributes.tested_sort;
      return store_.boolean(signature.sorts().is_subsort(store_.sort_of(term.argument(0)), tested));
    }
    default: break;
  }
  const BuiltinCall call(store_, builtins_, term.symbol());
  if (!call.exists() || observer_.prefers_equations(term.symbol())) return {};
  return store_.traits(term.symbol()).is_rope() ? call.fold(term) : call(arguments_of(term));
}

void Stepper::count(Solver& solver, Term result) {
  ++meter_.applications_of(solver.rule().number);
  meter_.count(solver.subject().symbol());
  observer_.rewrite(solver.subject(), result, &solver);
}

void Stepper::settle_arguments(const Root& term) {
  if (!term.get().is_unsettled()) return;
  std::vector<Root> arguments;
  for (Term argument : arguments_of(term.get())) arguments.emplace_back(store_, argument);
  for (const Root& argument : arguments) settle(argument.get());
  // A rope's branches record the sorts of their leaves too.
  auto refresh = [&](Term part, auto& again) -> void {
    if (!part.is_unsettled()) return;
    if (part.node()->shape == Shape::Rope) {
      for (Term side : {rope::left(part), rope::right(part)}) {
        if (side.symbol() == part.symbol()) again(side, again);
      }
    }
    store_.refresh_sort(part.node());
  };
  refresh(term.get(), refresh);
}

Term Stepper::settle(Term unsettled) {
  if (!unsettled.is_unsettled()) return unsettled;
  const Nesting nesting(*this);
  const Root term(store_, unsettled);
  settle_arguments(term);
  term.get().node()->flags &= ~Node::unsettled;
  apply_memberships(term);
  return term.get();
}

void Stepper::apply_memberships(const Root& term) {
  const SymbolId symbol = term.get().symbol();
  auto lowers = [&](std::uint32_t number) {
    const Rule& rule = rules_[number];
    const SortId sort = store_.sort_of(term.get());
    if (sort == rule.statement->sort || !store_.signature().sorts().is_subsort(rule.statement->sort, sort))
      return false;
    Solver solver(store_, *this, rule, &observer_);
    if (!solver.solve(term.get(), false, [] { return true; })) return false;
    term.get().node()->sort = rule.statement->sort;
    count(solver, term.get());
    return true;
  };
  const auto& memberships = store_.statements().memberships(symbol);
  while (std::any_of(memberships.begin(), memberships.end(), lowers)) {
  }
}

}  // namespace lazuli
