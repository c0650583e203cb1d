#include "strategies/rewriter.h"

#include "engine/store/heap.h"
#include "strategies/interpreter/interpreter.h"
#include "strategies/native/native.h"
#include "strategies/solver.h"
#include "strategies/stepper/stepper.h"

namespace lazuli {

class Rewriter::Implementation {
 public:
  Implementation(std::shared_ptr<const Module> module, std::shared_ptr<const BuiltinTable> builtins,
                 const RewriterOptions& options)
      : store(std::move(module), options.limits),
        meter(store),
        builtins_(std::move(builtins)),
        options_(options) {
    if (options.collect_at_every_allocation) store.heap().collect_at_every_allocation();
    // An abandoned reduction may leave a term's memberships half tried.
    if (options.evaluator != Evaluator::Stepper && !store.statements().has_memberships())
      meter.warm_up(options.warm_up.value_or(0));
    if (!options.forget_suspensions) return;
    std::vector<bool> is_call(store.signature().symbol_count());
    for (SymbolId symbol = first_operator; symbol < is_call.size(); ++symbol) {
      const Symbol& declared = store.signature().symbol(symbol);
      is_call[symbol] = declared.arity() > 0 && !declared.attributes.has_axioms() &&
                        !store.statements().equations(symbol).empty();
    }
    store.heap().forget_arguments_under(std::move(is_call));
  }

  void observe(Observer* observer) {
    end_warm_up();
    observed = observer == nullptr ? nullptr : std::make_unique<Stepper>(store, *builtins_, meter, observer);
  }

  Backend& backend() {
    if (observed != nullptr) return *observed;
    // Code that was compiled before a variable of a kind appeared takes too much for granted.
    if (backend_ != nullptr && allows_kind_variables_ == store.has_kind_variables()) return *backend_;
    allows_kind_variables_ = store.has_kind_variables();
    backend_ = nullptr;
    if (options_.evaluator == Evaluator::Stepper) {
      backend_ = std::make_unique<Stepper>(store, *builtins_, meter);
      return *backend_;
    }
    program_ = std::make_unique<Program>(store, *builtins_, meter, options_.count_statements,
                                         !meter.is_warming_up());
    if (options_.evaluator == Evaluator::Native && !meter.is_warming_up())
      backend_ = make_native_backend(*program_);
    if (backend_ == nullptr) backend_ = make_interpreter(*program_);
    return *backend_;
  }

  void end_warm_up() {
    if (meter.is_warming_up()) backend_ = nullptr;
    meter.warm_up(0);
  }

  Term reduce(Term term) {
    if (meter.is_warming_up()) {
      const Root kept(store, term);
      const std::uint64_t before = meter.rewrites();
      try {
        return backend().reduce(term);
      } catch (const Meter::Warm&) {
        meter.rewind(before);
        end_warm_up();
        term = kept.get();
      }
    }
    return backend().reduce(term);
  }

  // Runs some work, and adds the busiest operators to the message of a limit that stops it.
  template <typename Work>
  void supervise(Work work) {
    try {
      work();
      meter.check_rewrites();
    } catch (const LimitReached& stop) {
      const std::string message = stop.what() + meter.busiest_operators();
      store.heap().recover(stop.limit() == Limit::Memory);
      throw LimitReached(stop.limit(), message);
    }
  }

  Store store;
  Meter meter;
  std::unique_ptr<Stepper> observed;

 private:
  std::shared_ptr<const BuiltinTable> builtins_;
  RewriterOptions options_;
  bool allows_kind_variables_ = false;
  std::unique_ptr<Program> program_;
  std::unique_ptr<Backend> backend_;
};

Rewriter::Rewriter(std::shared_ptr<const Module> module, std::shared_ptr<const BuiltinTable> builtins,
                   const RewriterOptions& options)
    : implementation_(std::make_unique<Implementation>(std::move(module), std::move(builtins), options)) {}

Rewriter::~Rewriter() = default;

Store& Rewriter::store() { return implementation_->store; }

Term Rewriter::reduce(Term term) {
  Implementation& self = *implementation_;
  self.supervise([&] {
    // A term that is normal already reaches no safe point, and a client may build any number of those.
    if (!term.is_suspended() && self.observed == nullptr && self.store.heap().wants_collection()) {
      self.store.heap().collect([&](TermVisitor visit) { visit(term); }, 0);
    }
    if (term.is_suspended()) term = self.reduce(term);
  });
  return term;
}

void Rewriter::match(const Expression& pattern, Term subject, std::span<const Condition> conditions,
                     const std::function<bool(std::span<const Binding>)>& found) {
  Implementation& self = *implementation_;
  self.end_warm_up();
  const Statement statement{.left = pattern, .conditions = {conditions.begin(), conditions.end()}};
  const Rule rule(self.store, statement, 0);
  for (int variable = 0; variable < rule.variables.size(); ++variable) {
    self.store.variable(rule.variables[variable].name, rule.variables[variable].sort);
  }
  self.supervise([&] {
    Solver solver(self.store, self.backend(), rule);
    solver.observe_all_variables();
    solver.solve(self.backend().settle(subject), false, [&] {
      std::vector<Binding> bindings;
      for (int variable = 0; variable < rule.variables.size(); ++variable) {
        const auto& [name, sort] = rule.variables[variable];
        if (const Term value = solver.value_of(variable))
          bindings.push_back({self.store.variable(name, sort), value});
      }
      return !found(bindings);
    });
  });
}

void Rewriter::observe(Observer* observer) { implementation_->observe(observer); }

void Rewriter::restart() { implementation_->meter.restart(); }

std::uint64_t Rewriter::rewrites() const { return implementation_->meter.rewrites(); }

std::uint64_t Rewriter::applications_of(std::size_t index) const {
  return implementation_->meter.applications_of(index);
}

}  // namespace lazuli
